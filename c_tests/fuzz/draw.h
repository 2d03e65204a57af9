/* The fuzzer's dice, and the graphs that it draws and spoils. */

#include <float.h>
#include <math.h>

#include "../support/support.h"

static uint64_t state;

static uint64_t below(uint64_t bound) { return random_below(&state, bound); }
static bool one_in(uint64_t times) { return below(times) == 0; }
static sssp_type any_type(void) { return SSSP_I32 + below(6); }
static bool is_signed(sssp_type type) { return type != SSSP_U32 && type != SSSP_U64; }
#define ONE_OF(array) (array)[below(COUNT(array))]

/* Up to SIGNED, weights are small whole numbers, so that no sum is rounded in any type. */
typedef enum palette { TIES, SMALL, SIGNED, WIDE, SCATTERED, EXTREME, NUM_PALETTES } palette;

static void draw_weight(const sssp_csr *csr, uint64_t arc, palette palette) {
  sssp_array weights = csr->weights;
  static const double singles[] = {0, -0.0, 1, 0x1p-149, FLT_MIN, 0x1p24, FLT_MAX / 3, INFINITY};
  static const double doubles[] = {0, -0.0, 1, 0x1p-1074, DBL_MIN, 0x1p53, DBL_MAX / 3, INFINITY};
  bool single = weights.type == SSSP_F32;
  unsigned bits = 8 * type_size(weights.type) - is_signed(weights.type);
  if (palette <= SIGNED && (csr->closed_at_max || type_is_float(weights.type)) && one_in(12)) {
    set_real(weights, arc, INFINITY);
  } else if (palette <= SIGNED) {
    double shift = palette == SIGNED && one_in(8) ? -30 : 0;
    set_real(weights, arc, below(palette == TIES ? 3 : 100) + shift);
  } else if (!type_is_float(weights.type)) {
    uint64_t top = UINT64_MAX >> (64 - bits), extremes[] = {0, 1, top, top - 1, top / 2, top / 5};
    uint64_t drawn = (random_bits(&state) & top) >> (palette == WIDE ? bits - 20 : below(bits));
    set_integer(weights, arc, palette == EXTREME ? ONE_OF(extremes) : drawn);
  } else if (palette == EXTREME) {
    set_real(weights, arc, single ? ONE_OF(singles) : ONE_OF(doubles));
  } else {
    set_real(weights, arc, ldexp(below(1ull << 53), palette == WIDE ? -50 : (int)below(200) - 150));
  }
}

/* The most vertices of a graph on which the default is a plain Dijkstra. */
enum { TINY = 256 };

/* Most are tiny, where the edge cases are dense. Some are large enough for the other methods. */
static sssp_csr draw_csr(palette *palette) {
  uint32_t most = one_in(1000) ? 5000 : one_in(10) ? 60 + TINY : one_in(3) ? 6 : 40;
  recipe recipe = {.seed = random_bits(&state),
                   .shape = below(NUM_SHAPES),
                   .num_vertices = most > TINY ? TINY + 1 + below(most - TINY) : 1 + below(most),
                   .degree = 1 + below(one_in(4) ? 16 : 3),
                   .symmetric = one_in(2)};
  arc_list list = random_arcs(recipe);
  if (one_in(8)) list.count = below(list.count + 1);
  layout layout =
      one_in(3) ? (struct layout){.weight_type = any_type()} : random_layout(&state, any_type());
  layout.unweighted = one_in(most > TINY ? 4 : 12);
  *palette = layout.unweighted ? SMALL : below(NUM_PALETTES);
  if (*palette == SIGNED && (!is_signed(layout.weight_type) || most > 40)) *palette = SMALL;

  /* An arc and its twin get one seed, and so one weight. */
  sssp_csr csr = csr_from_arcs(list.num_vertices, list.arcs, list.count, layout);
  csr.closed_at_max = one_in(3);
  uint64_t kept = state;
  for (uint64_t arc = 0, tail = 0; csr.weights.data && arc < csr.num_edges; arc++) {
    while (integer_at(csr.offsets, tail + 1) - csr.index_base <= arc) tail++;
    uint64_t head = integer_at(csr.targets, arc) - csr.index_base;
    if (recipe.symmetric) state = kept + ((head + tail) << 32) + head * tail;
    draw_weight(&csr, arc, *palette);
  }
  free(list.arcs);
  return csr;
}

/* What sssp_graph_from_csr must say of the contents of the arrays. */
static sssp_status judge_arrays(const sssp_csr *csr) {
  uint64_t n = csr->num_vertices, base = csr->index_base;
  bool sound =
      integer_at(csr->offsets, 0) == base && integer_at(csr->offsets, n) == csr->num_edges + base;
  for (uint64_t v = 0; v < n; v++) {
    sound &= integer_at(csr->offsets, v) <= integer_at(csr->offsets, v + 1);
  }
  for (uint64_t arc = 0; arc < csr->num_edges; arc++) {
    sound &= integer_at(csr->targets, arc) - base < n;
  }
  for (uint64_t arc = 0; sound && csr->weights.data && arc < csr->num_edges; arc++) {
    if (!(real_at(csr->weights, arc) > -INFINITY)) return SSSP_ERR_WEIGHT;
  }
  return sound ? SSSP_OK : SSSP_ERR_GRAPH;
}

static void spoil_index(sssp_array array, uint64_t count, uint64_t limit) {
  uint64_t at = below(count), old = integer_at(array, at);
  const uint64_t values[] = {0,
                             -1,
                             old + 1,
                             old - 1,
                             old + (1ull << 32),
                             limit,
                             limit + 1,
                             INT32_MIN,
                             random_bits(&state)};
  set_integer(array, at, ONE_OF(values));
}

/* The result may still be a graph. */
static void spoil(sssp_csr *csr) {
  const double weights[] = {NAN, -NAN, -INFINITY};
  uint64_t choice = below(csr->num_edges ? 6 : 3);
  if (choice == 0) spoil_index(csr->offsets, csr->num_vertices + 1, csr->num_edges);
  if (choice == 1) csr->index_base ^= 1;
  if (choice == 2) csr->num_vertices -= csr->num_vertices > 1;
  if (choice == 3) csr->num_edges--;
  if (choice == 4) spoil_index(csr->targets, csr->num_edges, csr->num_vertices);
  if (choice == 5 && csr->weights.data && type_is_float(csr->weights.type)) {
    set_real(csr->weights, below(csr->num_edges), ONE_OF(weights));
  }
}
