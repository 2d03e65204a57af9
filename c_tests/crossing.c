/* Algorithms, parameters, types, layouts, thread counts and vector forms, crossed over seeded
 * graphs. Every answer is a plain Dijkstra's, bit for bit. */

#include "support/methods.h"

/* It goes on from one context to the next, so that each sees new graphs. */
static uint64_t state = 1;

static void check_graph(recipe recipe, layout layout, const method *methods, sssp_type type,
                        const sssp_options *options) {
  char name[128];
  recipe.seed = random_bits(&state);
  recipe.fractional = type_is_float(layout.weight_type);
  snprintf(name, sizeof name, "shape %d of %u vertices, seed %llu", recipe.shape,
           recipe.num_vertices, (unsigned long long)recipe.seed);
  sssp_csr csr = random_csr(recipe, layout);
  CHECK_EQUAL(check_methods(name, methods, &csr, type, options), SSSP_OK);
  csr_free(&csr);
}

static recipe any_recipe(uint32_t num_vertices) {
  static const double ranges[] = {2, 100, 1 << 18};
  return (recipe){.shape = random_below(&state, NUM_SHAPES),
                  .num_vertices = num_vertices,
                  .degree = 1 + random_below(&state, 12),
                  .symmetric = random_below(&state, 2),
                  .least = random_below(&state, 3) ? 0 : 1000,
                  .range = ranges[random_below(&state, COUNT(ranges))]};
}

static void every_pair_of_types_is_exact(const sssp_options *options) {
  for (sssp_type weights = SSSP_I32; weights <= SSSP_F64; weights++) {
    for (sssp_type distances = SSSP_I32; distances <= SSSP_F64; distances++) {
      if (!types_pair(weights, distances)) continue;
      layout layout = random_layout(&state, weights);
      check_graph(any_recipe(300), layout, STEPPING_METHODS, distances, options);
      layout.unweighted = true;
      check_graph(any_recipe(40), layout, STEPPING_METHODS, distances, options);
    }
  }
}

static void every_layout_is_exact(const sssp_options *options) {
  for (unsigned bits = 0; bits < 128; bits++) {
    for (sssp_type weights = SSSP_I32; weights <= SSSP_F64; weights++) {
      layout layout = {.offset_type = SSSP_I32 + (bits & 3),
                       .target_type = SSSP_I32 + (bits >> 2 & 3),
                       .weight_type = weights,
                       .index_base = bits >> 4 & 1,
                       .interleaved = bits >> 5 & 1,
                       .spaced = bits >> 6 & 1};
      const method one[] = {STEPPING_METHODS[random_below(&state, NUM_STEPPING_METHODS)], {0}};
      check_graph(any_recipe(50), layout, one, weights, options);
    }
  }
}

/* Large enough that steps are shared among threads, and the rows of hubs are split. */
static void every_shape_is_exact_in_parallel(const sssp_options *options) {
  uint32_t vertices = is_light() ? 10000 : 36000;
  for (shape shape = 0; shape < NUM_SHAPES; shape++) {
    recipe recipe = {.shape = shape,
                     .num_vertices = shape == SHAPE_BAND ? 2000 : vertices,
                     .degree = 8,
                     .symmetric = random_below(&state, 2)};
    sssp_type type = SSSP_I32 + random_below(&state, 6);
    check_graph(recipe, random_layout(&state, type), STEPPING_METHODS, type, options);
  }
}

int main(void) {
  for_each_context(every_pair_of_types_is_exact);
  for_each_context(every_layout_is_exact);
  for_each_context(every_shape_is_exact_in_parallel);
}
