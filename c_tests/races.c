/* Workers that offer distances to the same vertices at the same time. */

#include "support/support.h"

/* Solves the graph again and again, by each stepping algorithm, and frees the list. The answer must
 * be that of one thread every time, and some of the runs must have had several workers. */
static void race(arc_list list, const sssp_options *given) {
  uint64_t vertices = list.num_vertices, source = 0;
  sssp_csr csr = csr_from_arcs(vertices, list.arcs, list.count, (layout){0});
  sssp_graph *graph = graph_of(&csr, given);
  uint32_t *expected = allocate(vertices, sizeof *expected);
  uint64_t *tree = allocate(vertices, sizeof *tree);
  dijkstra(&csr, source, expected, SSSP_U32);
  sssp_query query = {
      .struct_size = sizeof query, .distance_type = SSSP_U32, .sources = &source, .num_sources = 1};
  sssp_output output = {.struct_size = sizeof output, .parents = tree};
  sssp_options alone = options_with_threads(1), options = *given;
  CHECK_OK(sssp_solve(graph, &query, &output, &alone));

  sssp_statistics statistics = {.struct_size = sizeof statistics};
  options.statistics = &statistics;
  output.distances = allocate(vertices, sizeof *expected);
  output.parents = allocate(vertices, sizeof *tree);
  /* On a busy machine a helper seldom comes in time, so the runs go on until some did.
   * With one CPU none does. */
  int runs = is_light() ? 20 : 1000, raced = 0,
      wanted = is_light() || threads_of(given) == 1 || threads_of(NULL) == 1 ? 0 : 100;
  for (int run = 0; run < runs || raced < wanted; run++) {
    describe_case("run %d, after %d with several workers", run, raced);
    CHECK(run < 200 * runs);
    query.algorithm = run % (SSSP_ALGORITHM_BELLMAN_FORD + 1);
    CHECK_OK(sssp_solve(graph, &query, &output, &options));
    CHECK_DISTANCES(output.distances, expected, vertices, SSSP_U32);
    CHECK(memcmp(output.parents, tree, vertices * sizeof *tree) == 0);
    raced += ran_in_parallel(&statistics);
  }
  sssp_context_free(alone.context);
  sssp_graph_free(graph);
  csr_free(&csr);
  void *arrays[] = {expected, tree, output.distances, output.parents, list.arcs};
  for (size_t i = 0; i < COUNT(arrays); i++) free(arrays[i]);
}

/* Each of k offers to the last vertex is better than the one before. */
static void the_best_of_many_offers_to_one_vertex_wins(const sssp_options *options) {
  enum { K = 1100 };
  arc_list list = {.num_vertices = K + 2};
  for (uint32_t i = 1; i <= K; i++) {
    add_arc(&list, 0, i, i);
    add_arc(&list, i, K + 1, 2 * (K - i));
  }
  race(list, options);
}

/* Every tail offers to every head, so the workers keep meeting on the same few cache lines. */
static void no_offer_is_lost_where_all_workers_write(const sssp_options *options) {
  enum { TAILS = 256, HEADS = 48 };
  arc_list list = {.num_vertices = 1 + TAILS + HEADS};
  uint64_t state = 1;
  for (uint32_t tail = 1; tail <= TAILS; tail++) {
    add_arc(&list, 0, tail, 1);
    for (uint32_t head = 1; head <= HEADS; head++) {
      add_arc(&list, tail, TAILS + head, 1 + random_below(&state, 100000));
    }
  }
  race(list, options);
}

int main(void) {
  share_all_work();
  for_each_thread_count(the_best_of_many_offers_to_one_vertex_wins);
  for_each_thread_count(no_offer_is_lost_where_all_workers_write);
}
