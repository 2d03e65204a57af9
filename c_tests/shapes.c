/* Graphs whose shape is at an extreme. */

#include "support/methods.h"

/* Also frees the list. */
static void check_list(const char *name, arc_list list, const method *methods,
                       const sssp_options *options) {
  sssp_csr csr = csr_from_arcs(list.num_vertices, list.arcs, list.count, (layout){0});
  CHECK_EQUAL(check_methods(name, methods, &csr, SSSP_U32, options), SSSP_OK);
  csr_free(&csr);
  free(list.arcs);
}

static void arcs_may_be_missing(const sssp_options *options) {
  const uint32_t offsets[] = {0, 0};
  sssp_csr csr = {.struct_size = sizeof csr,
                  .num_vertices = 1,
                  .offsets = {offsets, SSSP_U32, 0},
                  .targets = {NULL, SSSP_U32, 0}};
  CHECK_EQUAL(check_methods("one vertex", STEPPING_METHODS, &csr, SSSP_U32, options), SSSP_OK);

  csr.num_vertices = 0;
  uint32_t distance;
  sssp_graph *empty = graph_of(&csr, options);
  CHECK_STATUS(sssp_distances(empty, 0, &distance, SSSP_U32, options), SSSP_ERR_ARGUMENT);
  sssp_graph_free(empty);

  for (uint32_t tail = 0; tail < 2; tail++) {
    arc_list list = {.num_vertices = 1000};
    add_arc(&list, tail, 999, 3);
    add_arc(&list, 999, 500, 4);
    check_list(tail ? "a source with no arcs" : "few arcs", list, STEPPING_METHODS, options);
  }
}

/* Quadratic time would not end, and recursion would not fit the stack. */
static void a_long_chain_is_walked(const sssp_options *options) {
  arc_list list = {.num_vertices = is_light() ? 10000 : 1000000};
  for (uint32_t v = 1; v < list.num_vertices; v++) add_arc(&list, v - 1, v, 1 + v % 7);
  /* A million steps take a while, so the thread counts share the methods out. */
  static size_t turn;
  method some[NUM_STEPPING_METHODS] = {{0}};
  for (size_t i = turn++; i < NUM_STEPPING_METHODS; i += 3) some[i / 3] = STEPPING_METHODS[i];
  check_list("a chain", list, some, options);
}

/* Buffers and the tails of vectors end at these sizes. */
static void every_leaf_of_a_star_is_reached(const sssp_options *options) {
  for (uint32_t power = 2; power <= 1 << 16; power *= 2) {
    for (uint32_t leaves = power - 1; leaves <= power + 1; leaves++) {
      arc_list list = {.num_vertices = leaves + 1};
      for (uint32_t leaf = 1; leaf <= leaves; leaf++) {
        add_arc(&list, 0, leaf, 1 + leaf % 5);
        if (leaves % 2) add_arc(&list, leaf, 0, 1 + leaf % 5);
      }
      const method one[] = {STEPPING_METHODS[leaves % NUM_STEPPING_METHODS], {0}};
      check_list("a star", list, leaves < 2000 ? STEPPING_METHODS : one, options);
    }
  }
}

static void loops_and_parallel_arcs_are_fine(const sssp_options *options) {
  arc_list list = {.num_vertices = 2};
  add_arc(&list, 0, 1, 5);
  add_arc(&list, 0, 1, 2);
  add_arc(&list, 0, 0, 1);
  check_list("parallel arcs", list, STEPPING_METHODS, options);
}

/* A search that took the graph for symmetric might pull along the cheap arc, the wrong way. */
static void one_differing_weight_is_respected(const sssp_options *options) {
  recipe recipe = {.shape = SHAPE_SKEWED, .num_vertices = 3000, .symmetric = true, .least = 1};
  arc_list list = random_arcs(recipe);
  uint32_t last = list.num_vertices++;
  add_arc(&list, 0, last, 100000);
  add_arc(&list, last, 0, 1);
  check_list("nearly symmetric", list, STEPPING_METHODS, options);
}

int main(void) {
  for_each_context(arcs_may_be_missing);
  for_each_thread_count(a_long_chain_is_walked);
  for_each_context(every_leaf_of_a_star_is_reached);

  for_each_context(loops_and_parallel_arcs_are_fine);
  for_each_context(one_differing_weight_is_respected);
}
