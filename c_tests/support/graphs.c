/* Seeded graphs, laid out in every way that the library takes. */

#include <math.h>

#include "support.h"

void add_arc(arc_list *list, uint32_t from, uint32_t to, double weight) {
  if (list->count == list->capacity) {
    list->capacity = 2 * list->capacity + 16;
    list->arcs = realloc(list->arcs, list->capacity * sizeof(arc));
    CHECK(list->arcs);
  }
  list->arcs[list->count++] = (arc){from, to, weight};
}

static double random_fraction(uint64_t *state) { return (random_bits(state) >> 11) * 0x1p-53; }

static void add_drawn(arc_list *list, recipe *recipe, uint32_t from, uint32_t to) {
  double weight = (recipe->range ? recipe->range : 100) * random_fraction(&recipe->seed);
  weight = recipe->least + (recipe->fractional ? weight : floor(weight));
  add_arc(list, from, to, weight);
  if (recipe->symmetric) add_arc(list, to, from, weight);
}

static void add_grid(arc_list *list, recipe *recipe) {
  uint32_t n = recipe->num_vertices, side = (uint32_t)ceil(sqrt(n));
  for (uint32_t from = 0; from < n; from++) {
    const uint32_t neighbours[] = {(from + 1) % side ? from + 1 : n, from + side};
    for (size_t i = 0; i < COUNT(neighbours); i++) {
      if (neighbours[i] >= n) continue;
      add_drawn(list, recipe, from, neighbours[i]);
      if (!recipe->symmetric) add_drawn(list, recipe, neighbours[i], from);
    }
  }
}

static uint32_t random_end(recipe *recipe) {
  double place = random_fraction(&recipe->seed);
  if (recipe->shape == SHAPE_SKEWED) place *= place * place * place;
  return (uint32_t)(place * recipe->num_vertices);
}

arc_list random_arcs(recipe recipe) {
  uint32_t n = recipe.num_vertices;
  arc_list list = {.num_vertices = n};
  if (recipe.shape == SHAPE_GRID) {
    add_grid(&list, &recipe);
    return list;
  }
  for (uint64_t i = 0; i < (uint64_t)n * (recipe.degree ? recipe.degree : 4); i++) {
    uint32_t from = random_end(&recipe), to = random_end(&recipe);
    if (recipe.shape == SHAPE_BAND) {
      from = i % n;
      to = (from + 1 + to % 8) % n;
    }
    add_drawn(&list, &recipe, from, to);
  }
  return list;
}

layout random_layout(uint64_t *state, sssp_type weight_type) {
  uint64_t bits = random_bits(state);
  return (layout){.offset_type = SSSP_I32 + (bits & 3),
                  .target_type = SSSP_I32 + (bits >> 2 & 3),
                  .weight_type = weight_type,
                  .index_base = bits >> 4 & 1,
                  .interleaved = bits >> 5 & 1,
                  .spaced = (bits >> 6 & 3) == 0};
}

static sssp_array new_array(sssp_type type, uint64_t count, bool spaced) {
  size_t size = type_size(type);
  return (sssp_array){allocate(count, spaced ? 3 * size : size), type, spaced ? 3 * size : 0};
}

static void allocate_arcs(sssp_csr *csr, layout layout) {
  sssp_type target_type = layout.target_type ? layout.target_type : SSSP_U32;
  sssp_type weight_type = layout.weight_type ? layout.weight_type : SSSP_U32;
  if (layout.interleaved && !layout.unweighted) {
    size_t slot = type_size(target_type) + type_size(weight_type) > 8 ? 8 : 4;
    uint32_t stride = (layout.spaced ? 3 : 2) * slot;
    char *pairs = allocate(csr->num_edges, stride);
    csr->targets = (sssp_array){pairs, target_type, stride};
    csr->weights = (sssp_array){pairs + slot, weight_type, stride};
    return;
  }
  csr->targets = new_array(target_type, csr->num_edges, layout.spaced);
  csr->weights = layout.unweighted ? (sssp_array){NULL, weight_type, 0}
                                   : new_array(weight_type, csr->num_edges, layout.spaced);
}

sssp_csr csr_from_arcs(uint64_t num_vertices, const arc *arcs, uint64_t count, layout layout) {
  sssp_csr csr = {.struct_size = sizeof csr,
                  .num_vertices = num_vertices,
                  .num_edges = count,
                  .index_base = layout.index_base};
  sssp_type offset_type = layout.offset_type ? layout.offset_type : SSSP_U32;
  csr.offsets = new_array(offset_type, num_vertices + 1, layout.spaced);
  allocate_arcs(&csr, layout);

  uint64_t *next = allocate(num_vertices + 1, sizeof *next);
  for (uint64_t i = 0; i < count; i++) next[arcs[i].from + 1]++;
  for (uint64_t v = 0; v < num_vertices; v++) next[v + 1] += next[v];
  for (uint64_t v = 0; v <= num_vertices; v++)
    set_integer(csr.offsets, v, next[v] + csr.index_base);
  for (uint64_t i = 0; i < count; i++) {
    uint64_t at = next[arcs[i].from]++;
    set_integer(csr.targets, at, arcs[i].to + csr.index_base);
    if (csr.weights.data) set_real(csr.weights, at, arcs[i].weight);
  }
  free(next);
  return csr;
}

sssp_csr random_csr(recipe recipe, layout layout) {
  arc_list list = random_arcs(recipe);
  sssp_csr csr = csr_from_arcs(list.num_vertices, list.arcs, list.count, layout);
  free(list.arcs);
  return csr;
}

sssp_csr transpose_of(const sssp_csr *csr, layout layout) {
  uint64_t base = csr->index_base, count = csr->num_edges;
  arc *turned = allocate(count, sizeof *turned);
  for (uint64_t at = 0, tail = 0; at < count; at++) {
    while (integer_at(csr->offsets, tail + 1) - base <= at) tail++;
    turned[at] = (arc){integer_at(csr->targets, at) - base, tail, 0};
  }
  layout.index_base = base, layout.weight_type = csr->weights.type;
  layout.unweighted = !csr->weights.data;
  sssp_csr transpose = csr_from_arcs(csr->num_vertices, turned, count, layout);
  /* A double cannot hold every weight, so they are copied as they are. */
  uint64_t *placed = allocate(csr->num_vertices, sizeof *placed);
  for (uint64_t at = 0; csr->weights.data && at < count; at++) {
    uint64_t place =
        integer_at(transpose.offsets, turned[at].from) - base + placed[turned[at].from]++;
    memcpy(element(transpose.weights, place), element(csr->weights, at),
           type_size(csr->weights.type));
  }
  free(placed);
  free(turned);
  return transpose;
}

double weight_of(const sssp_csr *csr, uint64_t arc) {
  if (!csr->weights.data) return 1;
  if (!csr->closed_at_max) return real_at(csr->weights, arc);
  return distance_at(element(csr->weights, arc), csr->weights.type, 0);
}

bool has_negative_weight(const sssp_csr *csr) {
  bool found = false;
  for (uint64_t arc = 0; arc < csr->num_edges; arc++) found |= weight_of(csr, arc) < 0;
  return found;
}

void csr_free(sssp_csr *csr) {
  bool interleaved =
      (uintptr_t)csr->weights.data - (uintptr_t)csr->targets.data < csr->targets.stride;
  if (!interleaved) free((void *)csr->weights.data);
  free((void *)csr->targets.data);
  free((void *)csr->offsets.data);
}

sssp_graph *graph_of(const sssp_csr *csr, const sssp_options *options) {
  sssp_graph *graph;
  CHECK_OK(sssp_graph_from_csr(csr, options, &graph));
  return graph;
}
