/* Weights that change: each update leaves the graph as a new one of those weights would be. */

#include "support/routes.h"

static void set_weight(fixture *on, uint64_t arc, double weight, const sssp_options *options) {
  set_real(on->csr.weights, arc, weight);
  CHECK_OK(sssp_graph_update_weights(on->graph, &on->csr.weights, IDS(arc, arc), 2, options));
}

static double distance_between(const sssp_graph *graph, uint64_t from, uint64_t to,
                               const sssp_options *options) {
  double distance;
  CHECK_OK(sssp_pairs(graph, &from, &to, 1, &distance, SSSP_F64, options));
  return distance;
}

static bool is_symmetric(const sssp_graph *graph) {
  sssp_graph_info info = {.struct_size = sizeof info};
  CHECK_OK(sssp_graph_describe(graph, &info));
  return info.symmetric;
}

static void equality_symmetry_and_signs_come_and_go(const sssp_options *given) {
  enum { N = 2500 };
  recipe recipe = {.num_vertices = N, .symmetric = true, .least = 5, .range = 1};
  fixture on = fixture_of(random_csr(recipe, (layout){.weight_type = SSSP_I32}), given);
  sssp_statistics work = {.struct_size = sizeof work};
  sssp_options options = *given;
  options.statistics = &work;
  const double weights[] = {5, 2, 5, -3, 5};
  for (const double *weight = weights; weight < weights + COUNT(weights); weight++) {
    set_weight(&on, 0, *weight, given);
    double distances[N];
    sssp_query query = query_from(IDS(0), 1, SSSP_F64);
    double *expected = bellman_ford(&on.csr, &query);
    CHECK_OK(sssp_distances(on.graph, 0, distances, SSSP_F64, &options));
    CHECK_DISTANCES(distances, expected, N, SSSP_F64);
    CHECK_EQUAL(strcmp(work.method, "breadth-first search") == 0, *weight == 5);
    CHECK_EQUAL(is_symmetric(on.graph), *weight == 5);
    CHECK_STATUS(sssp_rho(on.graph, 0, SSSP_AUTO, distances, SSSP_F64, given),
                 *weight < 0 ? SSSP_ERR_WEIGHT : SSSP_OK);
    free(expected);
  }
  fixture_free(&on);
}

static void the_maximum_closes_an_arc_only_if_asked(const sssp_options *options) {
  for (int64_t closes = 0; closes < 2; closes++) {
    sssp_csr csr = csr_from_arcs(2, ARCS({0, 1, INFINITY}), (layout){0});
    csr.closed_at_max = closes;
    fixture on = fixture_of(csr, options);
    CHECK(distance_between(on.graph, 0, 1, options) == (closes ? INFINITY : (double)UINT32_MAX));
    set_weight(&on, 0, 7, options);
    CHECK(distance_between(on.graph, 0, 1, options) == 7);

    sssp_graph *prepared, *opened, *reversed;
    CHECK_OK(sssp_graph_prepare(on.graph, options, &prepared));
    CHECK_OK(reopen(prepared, options, &opened));
    CHECK_OK(sssp_graph_reverse(opened, options, &reversed));
    CHECK_OK(sssp_graph_update_weights(
        reversed, &(sssp_array){&(uint32_t){UINT32_MAX}, SSSP_U32, 0}, NULL, 0, options));
    CHECK_EQUAL(distance_between(reversed, 1, 0, options) == INFINITY, closes);
    sssp_graph_free(prepared), sssp_graph_free(opened), sssp_graph_free(reversed);
    fixture_free(&on);
  }
}

static void an_overflow_comes_and_goes_for_its_pair_alone(const sssp_options *options) {
  fixture on = small_graph(3, ARCS({0, 1, 3e9}, {1, 2, 1}), SSSP_U32, options);
  router router = {&on.csr, on.graph, SSSP_U32, options, false};
  set_weight(&on, 1, 3e9, options);
  CHECK_EQUAL(check_pairs(router, IDS(0), IDS(2), 1), SSSP_ERR_OVERFLOW);
  CHECK_EQUAL(check_pairs(router, IDS(0, 1), IDS(1, 2), 2), SSSP_OK);
  set_weight(&on, 1, 1, options);
  CHECK_EQUAL(check_pairs(router, IDS(0), IDS(2), 1), SSSP_OK);
  fixture_free(&on);
}

static void a_route_moves_to_the_lighter_of_parallel_arcs(const sssp_options *options) {
  fixture on = small_graph(2, ARCS({0, 1, 1}, {0, 1, 2}), SSSP_U32, options);
  sssp_graph *reversed;
  CHECK_OK(sssp_graph_reverse(on.graph, options, &reversed));
  set_weight(&on, 0, 3, options);
  CHECK_OK(sssp_graph_update_weights(reversed, &on.csr.weights, IDS(0), 1, options));
  const sssp_graph *graphs[] = {on.graph, reversed};
  for (uint64_t from = 0; from < 2; from++) {
    uint32_t distance;
    uint64_t vertices[2], arcs[2], length;
    CHECK_OK(sssp_route(graphs[from], from, 1 - from, &distance, SSSP_U32, vertices, arcs, 2,
                        &length, options));
    CHECK(distance == 2 && arcs[0] == 1);
  }
  sssp_graph_free(reversed);
  fixture_free(&on);
}

static void a_refused_update_names_its_cause_and_gives_no_wrong_distance(
    const sssp_options *options) {
  fixture on = small_graph(3, ARCS({0, 1, 1}, {1, 2, 2}), SSSP_F64, options);
  double other[] = {4, NAN}, distances[3];
  sssp_array weights = {other, SSSP_F64, 0}, floats = {other, SSSP_F32, 0}, none = {0};
  CHECK_FAILS(sssp_graph_update_weights(on.graph, &weights, IDS(0, 1), 2, options), SSSP_ERR_WEIGHT,
              "weights[1] is NaN");
  CHECK_FAILS(sssp_graph_update_weights(on.graph, &weights, IDS(0, 2), 2, options),
              SSSP_ERR_ARGUMENT, "arcs[1] is 2");
  CHECK_FAILS(sssp_graph_update_weights(on.graph, &floats, NULL, 0, options), SSSP_ERR_ARGUMENT,
              "type F32");
  CHECK_FAILS(sssp_graph_update_weights(on.graph, NULL, NULL, 0, options), SSSP_ERR_ARGUMENT,
              "weights");
  CHECK_STATUS(sssp_graph_update_weights(on.graph, &none, NULL, 0, options), SSSP_ERR_ARGUMENT);
  CHECK_FAILS(sssp_graph_update_weights(NULL, &weights, NULL, 0, options), SSSP_ERR_ARGUMENT,
              "graph");
  sssp_graph *second = on.graph;
  CHECK_FAILS(sssp_graph_with_weights(on.graph, &weights, options, &second), SSSP_ERR_WEIGHT,
              "weights[1]");
  CHECK(!second && distance_between(on.graph, 0, 2, options) == 3);

  set_real(on.csr.weights, 0, -INFINITY);
  CHECK_STATUS(sssp_graph_update_weights(on.graph, &on.csr.weights, IDS(0), 1, options),
               SSSP_ERR_WEIGHT);
  CHECK_FAILS(sssp_distances(on.graph, 1, distances, SSSP_F64, options), SSSP_ERR_WEIGHT,
              "weights[0] is -inf");
  CHECK_STATUS(sssp_graph_prepare(on.graph, options, &second), SSSP_ERR_WEIGHT);
  CHECK_STATUS(reopen(on.graph, options, &second), SSSP_ERR_WEIGHT);
  CHECK_STATUS(sssp_graph_update_weights(on.graph, &on.csr.weights, IDS(1), 1, options),
               SSSP_ERR_WEIGHT);
  set_weight(&on, 0, 5, options);
  CHECK(distance_between(on.graph, 0, 2, options) == 7);

  /* The bad weight is not listed. The array may go once it is refused. */
  sssp_csr held = {.struct_size = sizeof held};
  CHECK_STATUS(sssp_graph_update_weights(on.graph, &weights, IDS(0), 1, options), SSSP_ERR_WEIGHT);
  CHECK_OK(sssp_graph_csr(on.graph, &held));
  CHECK(held.weights.data == on.csr.weights.data && distance_between(on.graph, 0, 2, options) == 7);
  fixture_free(&on);
}

static void what_was_made_for_older_weights_is_refused(const sssp_options *options) {
  fixture on = small_graph(3, ARCS({0, 1, 1}, {1, 2, 2}), SSSP_U32, options);
  sssp_graph *prepared[2], *second;
  CHECK_OK(sssp_graph_prepare(on.graph, options, &prepared[0]));
  CHECK_OK(sssp_graph_prepare_routes(on.graph, options, &prepared[1]));
  for (int i = 0; i < 2; i++) {
    const char *way_out = "sssp_graph_prepare_topology";
    CHECK_FAILS(sssp_graph_update_weights(prepared[i], &on.csr.weights, NULL, 0, options),
                SSSP_ERR_ARGUMENT, way_out);
    CHECK_FAILS(sssp_graph_with_weights(prepared[i], &on.csr.weights, options, &second),
                SSSP_ERR_ARGUMENT, way_out);
    sssp_graph_free(prepared[i]);
  }
  sssp_radii *radii;
  sssp_shortcuts *shortcuts;
  CHECK_OK(sssp_radii_create(on.graph, 2, options, &radii));
  CHECK_OK(sssp_shortcuts_create(on.graph, 2, options, &shortcuts));
  sssp_query queries[] = {query_from(IDS(0), 1, SSSP_U32), queries[0]};
  queries[0].algorithm = SSSP_ALGORITHM_RADIUS, queries[0].radii = radii;
  queries[1].algorithm = SSSP_ALGORITHM_SHI_SPENCER, queries[1].shortcuts = shortcuts;
  sssp_output output = whole_output(3);
  for (int i = 0; i < 2; i++) CHECK_OK(sssp_solve(on.graph, &queries[i], &output, options));
  set_weight(&on, 0, 9, options);
  for (int i = 0; i < 2; i++)
    CHECK_FAILS(sssp_solve(on.graph, &queries[i], &output, options), SSSP_ERR_ARGUMENT, "weights");
  sssp_radii_free(radii);
  CHECK_OK(sssp_radii_create(on.graph, 2, options, &radii));
  CHECK_OK(sssp_graph_prepare(on.graph, options, &second));
  queries[0].radii = radii;
  CHECK_OK(sssp_solve(second, &queries[0], &output, options));
  CHECK_STATUS(sssp_solve(second, &queries[1], &output, options), SSSP_ERR_ARGUMENT);
  sssp_graph_free(second);
  output_free(&output);
  sssp_radii_free(radii);
  sssp_shortcuts_free(shortcuts);
  fixture_free(&on);
}

static void two_graphs_on_the_same_arcs_are_independent(const sssp_options *options) {
  fixture on = small_graph(3, ARCS({0, 1, 1}, {1, 2, 2}), SSSP_U32, options);
  uint32_t tolls[] = {10, 20};
  sssp_array weights = {tolls, SSSP_U32, 0};
  sssp_graph *owner, *second;
  CHECK_OK(reopen(on.graph, options, &owner));
  fixture_free(&on);
  CHECK_OK(sssp_graph_with_weights(owner, &weights, options, &second));
  tolls[0] = 50;
  CHECK_OK(sssp_graph_update_weights(owner, &weights, NULL, 0, options));
  tolls[1] = 0;
  CHECK(distance_between(owner, 0, 2, options) == 70);
  sssp_graph_free(owner);
  CHECK(distance_between(second, 0, 2, options) == 30);
  sssp_graph_free(second);
}

/* A pass over the graph in each update, or in the query after it, would take many minutes. */
static void many_small_updates_of_a_large_graph_end(void) {
  recipe recipe = {.shape = SHAPE_GRID,
                   .num_vertices = is_light() ? 10000 : 2000000,
                   .symmetric = true,
                   .least = 50};
  sssp_options options = options_with_threads(2);
  fixture on = fixture_of(random_csr(recipe, (layout){0}), &options);
  CHECK(is_symmetric(on.graph));
  uint64_t state = 1;
  for (uint32_t i = 0; i < recipe.num_vertices / 50; i++) {
    uint64_t tail = random_below(&state, recipe.num_vertices),
             arc = integer_at(on.csr.offsets, tail);
    set_weight(&on, arc, i % 2, &options);
    CHECK(distance_between(on.graph, tail, integer_at(on.csr.targets, arc), &options) == i % 2);
  }
  fixture_free(&on);
  sssp_context_free(options.context);
}

int main(void) {
  for_each_context(equality_symmetry_and_signs_come_and_go);
  for_each_context(the_maximum_closes_an_arc_only_if_asked);
  for_each_thread_count(an_overflow_comes_and_goes_for_its_pair_alone);
  for_each_thread_count(a_route_moves_to_the_lighter_of_parallel_arcs);
  for_each_thread_count(a_refused_update_names_its_cause_and_gives_no_wrong_distance);
  for_each_thread_count(what_was_made_for_older_weights_is_refused);
  for_each_thread_count(two_graphs_on_the_same_arcs_are_independent);
  many_small_updates_of_a_large_graph_end();
}
