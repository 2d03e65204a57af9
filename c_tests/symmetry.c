/* A graph reports its size and kind, and finds out by itself whether it is symmetric, or
 * whether the arcs that it is lent are its transpose. */

#include "support/support.h"

static sssp_graph_info describe(const sssp_csr *csr, const sssp_options *options) {
  sssp_graph *graph = graph_of(csr, options);
  sssp_graph_info info = {.struct_size = sizeof info};
  CHECK_OK(sssp_graph_describe(graph, &info));
  sssp_graph_free(graph);
  return info;
}

static void one_differing_weight_makes_a_graph_directed(const sssp_options *options) {
  uint64_t state = 1;
  for (sssp_type type = SSSP_I32; type <= SSSP_F64; type++) {
    describe_case("%s weights", type_name(type));
    recipe recipe = {.seed = type, .shape = SHAPE_GRID, .num_vertices = 5000, .symmetric = true};
    sssp_csr csr = random_csr(recipe, random_layout(&state, type));
    sssp_graph_info info = describe(&csr, options);
    CHECK_EQUAL(info.num_vertices, csr.num_vertices);
    CHECK_EQUAL(info.num_edges, csr.num_edges);
    CHECK_EQUAL(info.index_base, csr.index_base);
    CHECK_EQUAL(info.weight_type, type);
    CHECK_EQUAL(info.symmetric, 1);

    uint64_t changed = random_below(&state, csr.num_edges);
    set_real(csr.weights, changed, real_at(csr.weights, changed) + 1);
    CHECK_EQUAL(describe(&csr, options).symmetric, 0);
    csr_free(&csr);
  }
}

static void check_refused(const sssp_csr *csr, const sssp_csr *transpose, sssp_status status,
                          const char *words, const sssp_options *options) {
  sssp_graph *graph = (sssp_graph *)csr;
  CHECK_FAILS(sssp_graph_from_csr_with_transpose(csr, transpose, options, &graph), status, words);
  CHECK(graph == NULL);
}

static void only_the_transpose_is_taken_for_it(const sssp_options *options) {
  uint64_t state = 2;
  for (sssp_type type = SSSP_I32; type <= SSSP_F64; type++) {
    describe_case("%s weights", type_name(type));
    arc_list list = random_arcs((recipe){.seed = type, .num_vertices = 3000});
    list.arcs[0] = (arc){0, 0, 5};
    sssp_csr csr = csr_from_arcs(3000, list.arcs, list.count, random_layout(&state, type));
    sssp_csr transpose = transpose_of(&csr, random_layout(&state, type)), other = transpose;
    sssp_graph *graph;
    CHECK_OK(sssp_graph_from_csr_with_transpose(&csr, &transpose, options, &graph));
    CHECK_FAILS(sssp_distances(graph, 1, (void *)transpose.offsets.data, type, options),
                SSSP_ERR_ARGUMENT, "overlap");
    sssp_graph_free(graph);

    check_refused(&csr, &csr, SSSP_ERR_GRAPH, "turned round", options);
    check_refused(&csr, NULL, SSSP_ERR_ARGUMENT, "in the transpose", options);
    other.weights = (sssp_array){NULL, type % SSSP_F64 + 1, 0};
    check_refused(&csr, &other, SSSP_ERR_GRAPH, "the transpose has 3000 vertices", options);
    /* The first arc is the loop. */
    for (uint64_t changed = 0; changed < csr.num_edges; changed += 5000) {
      double weight = real_at(transpose.weights, changed);
      set_real(transpose.weights, changed, weight + 1);
      check_refused(&csr, &transpose, SSSP_ERR_GRAPH, "turned round", options);
      set_real(transpose.weights, changed, weight);
    }
    set_integer(transpose.targets, 7, 4000);
    check_refused(&csr, &transpose, SSSP_ERR_GRAPH, "in the transpose: targets[7]", options);
    csr_free(&transpose);
    csr_free(&csr);
    free(list.arcs);
  }
}

/* Going bottom-up reads few arcs, and needs those that enter a vertex. */
static bool goes_bottom_up(const sssp_graph *graph, const sssp_csr *csr, sssp_options options) {
  sssp_statistics statistics = {.struct_size = sizeof statistics};
  options.statistics = &statistics;
  uint32_t found[4000], expected[4000];
  dijkstra(csr, 0, expected, SSSP_U32);
  CHECK_OK(sssp_distances(graph, 0, found, SSSP_U32, &options));
  CHECK_DISTANCES(found, expected, 4000, SSSP_U32);
  CHECK(strcmp(statistics.method, "breadth-first search") == 0);
  return statistics.arcs_relaxed < csr->num_edges / 2;
}

static void entering_arcs_are_used_once_lent_or_missed(const sssp_options *options) {
  for (int symmetric = 0; symmetric < 2; symmetric++) {
    recipe recipe = {.num_vertices = 4000, .degree = 20, .symmetric = symmetric};
    sssp_csr csr = random_csr(recipe, (layout){.weight_type = SSSP_U32, .unweighted = true});
    sssp_csr transpose = transpose_of(&csr, (layout){0});
    sssp_graph *bare = graph_of(&csr, options), *lent;
    CHECK_OK(sssp_graph_from_csr_with_transpose(&csr, &transpose, options, &lent));
    CHECK(goes_bottom_up(lent, &csr, *options) && !goes_bottom_up(bare, &csr, *options));
    CHECK_EQUAL(goes_bottom_up(bare, &csr, *options), symmetric);
    sssp_graph_free(bare);
    sssp_graph_free(lent);
    csr_free(&transpose);
    csr_free(&csr);
  }
}

int main(void) {
  for_each_context(one_differing_weight_makes_a_graph_directed);
  for_each_context(only_the_transpose_is_taken_for_it);
  for_each_thread_count(entering_arcs_are_used_once_lent_or_missed);
}
