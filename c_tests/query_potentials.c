/* Potentials, the nearest of several targets, and the order of the vertices. */

#include "support/answers.h"

enum { N = 40000 };

static sssp_csr grid(sssp_type type) {
  recipe recipe = {.shape = SHAPE_GRID, .num_vertices = N, .symmetric = true, .least = 1};
  recipe.fractional = type_is_float(type);
  return random_csr(recipe, (layout){.weight_type = type});
}

/* The distances to the target are perfect potentials. As doubles that have drifted, they make many
 * reduced weights slightly negative. */
static void perfect_potentials_lead_straight_to_the_target(const sssp_options *given) {
  fixture on = fixture_of(grid(SSSP_F64), given);
  sssp_statistics work = {.struct_size = sizeof work};
  sssp_options options = *given;
  options.statistics = &work;
  double *h = allocate(N, sizeof *h);
  CHECK_OK(dijkstra(&on.csr, N - 1, h, SSSP_F64));
  for (uint64_t v = 0; v < N; v += 2) h[v] += 1e-11;
  sssp_query query = query_from(IDS(0), 1, SSSP_F64);
  query.targets = IDS(N - 1), query.num_targets = 1, query.potentials = h;
  sssp_output output = whole_output(N);
  CHECK_OK(sssp_solve(on.graph, &query, &output, &options));
  CHECK(fabs(distance_at(output.distances, SSSP_F64, N - 1) - h[0]) < 1e-8);
  CHECK(work.vertices_relaxed < N / 50 && strcmp(work.method, "A*") == 0);
  check_tree(&on.csr, &query, &output);
  output_free(&output);
  free(h);
  fixture_free(&on);
}

static void negative_weights_need_no_bellman_ford(const sssp_options *options) {
  fixture on = small_graph(4, ARCS({0, 1, 5}, {0, 2, 2}, {1, 2, -4}, {2, 3, 9}), SSSP_I32, options);
  int32_t h[] = {0, -5, -1, 0}, distances[4], expected[] = {0, 5, 1, INT32_MAX};
  sssp_query query = query_from(IDS(0), 1, SSSP_I32);
  query.targets = IDS(2), query.num_targets = 1, query.potentials = h,
  query.algorithm = SSSP_ALGORITHM_RHO;
  sssp_output output = {.struct_size = sizeof output, .distances = distances};
  CHECK_OK(sssp_solve(on.graph, &query, &output, options));
  CHECK_DISTANCES(distances, expected, 4, SSSP_I32);
  h[1] = INT32_MAX, h[2] = 0;
  CHECK_OK(sssp_solve(on.graph, &query, &output, options));
  CHECK(distances[1] == INT32_MAX && distances[2] == 2);
  fixture_free(&on);
}

static void a_bad_potential_is_named(const sssp_options *options) {
  fixture on = small_graph(3, ARCS({0, 1, 1}, {1, 2, 2}), SSSP_F64, options);
  double h[] = {3, 2, -0.001};
  sssp_query query = query_from(IDS(0), 1, SSSP_F64);
  query.potentials = h;
  sssp_output output = whole_output(3);
  CHECK_FAILS(sssp_solve(on.graph, &query, &output, options), SSSP_ERR_WEIGHT, "weights[1] is 2");
  const double bad[] = {NAN, -INFINITY};
  const char *names[] = {"potentials[0]", "potentials[1]", "potentials[2]"};
  for (int i = 0; i < 6; i++) {
    h[0] = h[1] = h[2] = 0, h[i / 2] = bad[i % 2];
    CHECK_FAILS(sssp_solve(on.graph, &query, &output, options), SSSP_ERR_WEIGHT, names[i / 2]);
  }
  query.potentials = output.distances;
  CHECK_FAILS(sssp_solve(on.graph, &query, &output, options), SSSP_ERR_ARGUMENT, "potentials");
  output_free(&output);
  fixture_free(&on);
}

static void sums_with_potentials_may_pass_the_type_s_range(const sssp_options *options) {
  fixture on =
      small_graph(3, ARCS({0, 1, 0x1p62}, {0, 2, 0x1p62}, {1, 2, 0x1p62}), SSSP_I64, options);
  int64_t h[] = {INT64_MIN, INT64_MAX - 1, INT64_MAX - 2}, distances[3];
  sssp_query query = query_from(IDS(0), 1, SSSP_I64);
  query.targets = IDS(1, 2), query.num_targets = 2, query.nearest_targets = 1, query.potentials = h;
  sssp_output output = {.struct_size = sizeof output, .distances = distances};
  CHECK_OK(sssp_solve(on.graph, &query, &output, options));
  CHECK(distances[1] == INT64_MAX && distances[2] == 1ll << 62);
  fixture_free(&on);
}

static void targets_that_tie_for_the_last_place_are_all_reported(const sssp_options *options) {
  fixture on = small_graph(6, ARCS({0, 1, 1}, {0, 2, 2}, {2, 3, 0}, {3, 4, 0}, {4, 5, 1}), SSSP_U32,
                           options);
  uint32_t zeros[6] = {0}, distances[6];
  sssp_query query = query_from(IDS(0), 1, SSSP_U32);
  sssp_output output = {.struct_size = sizeof output, .distances = distances};
  query.nearest_targets = 2;
  CHECK_FAILS(sssp_solve(on.graph, &query, &output, options), SSSP_ERR_ARGUMENT, "no targets");
  query.targets = IDS(5, 1, 1, 4, 2), query.num_targets = 5;
  for (int i = 0; i < 2 * NUM_ALGORITHMS; i++) {
    query.algorithm = i / 2, query.potentials = i % 2 ? zeros : NULL;
    CHECK_OK(sssp_solve(on.graph, &query, &output, options));
    CHECK(distances[1] == 1 && distances[2] == 2 && distances[4] == 2 &&
          distances[5] == UINT32_MAX);
  }
  fixture_free(&on);
}

static void a_target_that_ties_is_reported_though_it_is_met_later(const sssp_options *options) {
  fixture on = small_graph(4, ARCS({0, 1, 2}, {0, 2, 1}, {2, 3, 1}), SSSP_U32, options);
  uint32_t zeros[4] = {0}, distances[4];
  sssp_query query = query_from(IDS(0), 1, SSSP_U32);
  query.targets = IDS(1, 3), query.num_targets = 2, query.nearest_targets = 1;
  query.potentials = zeros;
  sssp_output output = {.struct_size = sizeof output, .distances = distances};
  CHECK_OK(sssp_solve(on.graph, &query, &output, options));
  CHECK(distances[1] == 2 && distances[3] == 2);
  fixture_free(&on);
}

static void a_target_beyond_the_cutoff_is_not_among_the_nearest(const sssp_options *options) {
  for (int i = 0; i < 4; i++) {
    int weight = i % 2 ? 1 : -1;
    fixture on = small_graph(5, ARCS({0, 1, 10}, {0, 2, 3}, {3, 4, weight}), SSSP_I32, options);
    /* Vertex 1 is on the source's plateau, or has to wait. */
    int32_t h[] = {0, i / 2 - 10, 0, 0, 1}, cutoff = 5, distances[5];
    sssp_query query = query_from(IDS(0), 1, SSSP_I32);
    query.targets = IDS(1, 2), query.num_targets = 2, query.nearest_targets = 1;
    query.potentials = h, query.cutoff = &cutoff;
    sssp_output output = {.struct_size = sizeof output, .distances = distances};
    CHECK_OK(sssp_solve(on.graph, &query, &output, options));
    CHECK(distances[1] == INT32_MAX && distances[2] == 3);
    fixture_free(&on);
  }
}

static void a_pruned_graph_refuses_a_closed_vertex_on_a_detour(const sssp_options *options) {
  enum { SIDE = 100 };
  arc_list list = {.num_vertices = SIDE};
  for (uint32_t i = 0; i < SIDE * SIDE; i++)
    add_arc(&list, i / SIDE, i % SIDE, i / SIDE && i % SIDE ? 9 : 1);
  fixture on = small_graph(SIDE, list.arcs, list.count, SSSP_U32, options);
  sssp_graph *prepared;
  CHECK_OK(sssp_graph_prepare(on.graph, options, &prepared));
  uint32_t h[SIDE] = {UINT32_MAX}, distances[SIDE];
  sssp_query query = query_from(IDS(1), 1, SSSP_U32);
  query.potentials = h;
  sssp_output output = {.struct_size = sizeof output, .distances = distances};
  CHECK_OK(sssp_solve(on.graph, &query, &output, options));
  CHECK_EQUAL(distances[2], 9);
  CHECK_FAILS(sssp_solve(prepared, &query, &output, options), SSSP_ERR_ARGUMENT, "potentials[0]");
  sssp_graph_free(prepared);
  free(list.arcs);
  fixture_free(&on);
}

static int32_t compare_row(void *data, const sssp_row *row) {
  CHECK(row->count == N && memcmp(row->order, data, N * sizeof *row->order) == 0);
  return 0;
}

static void the_order_is_the_same_in_every_form_and_on_any_threads(const sssp_options *given) {
  fixture on = fixture_of(grid(SSSP_U32), given);
  sssp_statistics work = {.struct_size = sizeof work};
  sssp_options options = *given, alone = options_with_threads(1);
  options.statistics = &work;
  sssp_query query = query_from(IDS(N / 2, N / 2), 1, SSSP_U32);
  sssp_output whole = whole_output(N), sparse = sparse_output(N);
  whole.order = allocate(N, sizeof *whole.order), sparse.order = allocate(N, sizeof *whole.order);
  CHECK_OK(sssp_solve(on.graph, &query, &whole, &alone));
  check_tree(&on.csr, &query, &whole);
  /* On a busy machine, a search may be over before a helper comes. */
  for (int run = 0; run == 0 || (threads_of(given) > 1 && !ran_in_parallel(&work)); run++) {
    CHECK(run < 10000);
    CHECK_OK(sssp_solve(on.graph, &query, &sparse, &options));
    check_same_output(&sparse, &whole, N, SSSP_U32);
  }
  query.num_sources = 2, query.batch = SSSP_BATCH_AUTO;
  sssp_output rows = {
      .struct_size = sizeof rows, .row_callback = compare_row, .row_data = whole.order};
  rows.row_contents = SSSP_ROW_ORDER;
  CHECK_OK(sssp_solve(on.graph, &query, &rows, given));
  query.targets = IDS(7), query.num_targets = 1;
  CHECK_FAILS(sssp_solve(on.graph, &query, &rows, given), SSSP_ERR_ARGUMENT,
              "a table has no order");
  output_free(&whole);
  output_free(&sparse);
  sssp_context_free(alone.context);
  fixture_free(&on);
}

int main(void) {
  for_each_thread_count(perfect_potentials_lead_straight_to_the_target);
  for_each_thread_count(negative_weights_need_no_bellman_ford);
  for_each_thread_count(a_bad_potential_is_named);
  for_each_thread_count(sums_with_potentials_may_pass_the_type_s_range);
  for_each_thread_count(targets_that_tie_for_the_last_place_are_all_reported);
  for_each_thread_count(a_target_that_ties_is_reported_though_it_is_met_later);
  for_each_thread_count(a_target_beyond_the_cutoff_is_not_among_the_nearest);
  for_each_thread_count(a_pruned_graph_refuses_a_closed_vertex_on_a_detour);
  for_each_thread_count(the_order_is_the_same_in_every_form_and_on_any_threads);
}
