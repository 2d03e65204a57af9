#include "answers.h"

fixture fixture_of(sssp_csr csr, const sssp_options *options) {
  return (fixture){csr, graph_of(&csr, options)};
}

fixture small_graph(uint64_t num_vertices, const arc *arcs, uint64_t count, sssp_type weight_type,
                    const sssp_options *options) {
  layout layout = {.weight_type = weight_type};
  return fixture_of(csr_from_arcs(num_vertices, arcs, count, layout), options);
}

void fixture_free(fixture *fixture) {
  sssp_graph_free(fixture->graph);
  csr_free(&fixture->csr);
}

sssp_query query_from(const uint64_t *sources, uint64_t num_sources, sssp_type type) {
  return (sssp_query){.struct_size = sizeof(sssp_query),
                      .distance_type = type,
                      .sources = sources,
                      .num_sources = num_sources};
}

sssp_output whole_output(uint64_t entries) {
  return (sssp_output){.struct_size = sizeof(sssp_output),
                       .distances = allocate(entries, 8),
                       .parents = allocate(entries, 8),
                       .parent_arcs = allocate(entries, 8),
                       .nearest_sources = allocate(entries, 8)};
}

sssp_output sparse_output(uint64_t capacity) {
  sssp_output output = whole_output(capacity);
  output.vertices = allocate(capacity, 8);
  output.capacity = capacity;
  output.count = allocate(1, 8);
  return output;
}

void output_free(sssp_output *output) {
  free(output->distances);
  free(output->parents);
  free(output->parent_arcs);
  free(output->nearest_sources);
  free(output->order);
  free(output->vertices);
  free(output->count);
}

void check_same_output(const sssp_output *actual, const sssp_output *expected, uint64_t entries,
                       sssp_type type) {
  if (actual->distances) CHECK_DISTANCES(actual->distances, expected->distances, entries, type);
  for (uint64_t i = 0; i < entries; i++) {
    if (actual->parents) CHECK_EQUAL(actual->parents[i], expected->parents[i]);
    if (actual->parent_arcs) CHECK_EQUAL(actual->parent_arcs[i], expected->parent_arcs[i]);
    if (actual->order) CHECK_EQUAL(actual->order[i], expected->order[i]);
    if (actual->nearest_sources) {
      CHECK_EQUAL(actual->nearest_sources[i], expected->nearest_sources[i]);
    }
  }
}

static double over(const sssp_csr *csr, uint64_t arc, double distance, sssp_type type) {
  double weight = weight_of(csr, arc);
  return type == SSSP_F32 ? (float)((float)distance + (float)weight) : distance + weight;
}

static double start_of(const sssp_query *query, uint64_t index) {
  if (!query->source_distances) return 0;
  return distance_at(query->source_distances, query->distance_type, index);
}

double *bellman_ford(const sssp_csr *csr, const sssp_query *query) {
  uint64_t n = csr->num_vertices, base = csr->index_base;
  double *distances = allocate(n, sizeof(double));
  for (uint64_t v = 0; v < n; v++) distances[v] = INFINITY;
  for (uint64_t i = 0; i < query->num_sources; i++) {
    double *distance = &distances[query->sources[i] - base];
    *distance = fmin(*distance, start_of(query, i));
  }
  for (uint64_t round = 0; round <= n; round++) {
    bool changed = false;
    for (uint64_t v = 0; v < n; v++) {
      uint64_t end = integer_at(csr->offsets, v + 1) - base;
      for (uint64_t arc = integer_at(csr->offsets, v) - base; arc < end; arc++) {
        double sum = over(csr, arc, distances[v], query->distance_type);
        double *head = &distances[integer_at(csr->targets, arc) - base];
        changed |= sum < *head;
        *head = fmin(*head, sum);
      }
    }
    if (!changed) return distances;
  }
  free(distances);
  return NULL;
}

static bool starts_at(const sssp_query *query, uint64_t id, double distance) {
  for (uint64_t i = 0; i < query->num_sources; i++) {
    if (query->sources[i] == id && start_of(query, i) == distance) return true;
  }
  return false;
}

static void check_no_circle(const uint64_t *parents, uint64_t n, uint64_t base) {
  uint64_t *walk = allocate(n, sizeof *walk); /* the first walk to pass each vertex, from 1 */
  for (uint64_t start = 0; start < n; start++) {
    if (parents[start] == SSSP_NONE) continue;
    uint64_t v = start;
    for (; !walk[v]; v = parents[v] - base) walk[v] = start + 1;
    CHECK(walk[v] != start + 1 || parents[v] == v + base);
  }
  free(walk);
}

static void check_order(const sssp_output *output, uint64_t n, uint64_t base) {
  bool *listed = allocate(n, sizeof *listed);
  uint64_t count = 0;
  for (uint64_t v = 0; v < n; v++) count += output->parents[v] != SSSP_NONE;
  for (uint64_t i = 0; i < count; i++) {
    uint64_t v = output->order[i] - base;
    CHECK(v < n && !listed[v] && output->parents[v] != SSSP_NONE);
    listed[v] = true;
    CHECK(listed[output->parents[v] - base]);
  }
  for (uint64_t i = count; i < n; i++) CHECK_EQUAL(output->order[i], SSSP_NONE);
  free(listed);
}

void check_tree(const sssp_csr *csr, const sssp_query *query, const sssp_output *output) {
  uint64_t base = csr->index_base;
  sssp_type type = query->distance_type;
  for (uint64_t v = 0; v < csr->num_vertices; v++) {
    double distance = distance_at(output->distances, type, v);
    uint64_t parent = output->parents[v], arc = output->parent_arcs[v];
    if (distance == INFINITY || starts_at(query, v + base, distance)) {
      CHECK_EQUAL(parent, distance == INFINITY ? SSSP_NONE : v + base);
      CHECK_EQUAL(arc, SSSP_NONE);
      CHECK_EQUAL(output->nearest_sources[v], parent);
      continue;
    }
    uint64_t tail = parent - base;
    CHECK(tail < csr->num_vertices && tail != v);
    CHECK(integer_at(csr->offsets, tail) <= arc && arc < integer_at(csr->offsets, tail + 1));
    CHECK_EQUAL(integer_at(csr->targets, arc - base), v + base);
    CHECK(over(csr, arc - base, distance_at(output->distances, type, tail), type) == distance);
    CHECK_EQUAL(output->nearest_sources[v], output->nearest_sources[tail]);
  }
  check_no_circle(output->parents, csr->num_vertices, base);
  if (output->order) check_order(output, csr->num_vertices, base);
}
