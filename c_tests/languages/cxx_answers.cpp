// Each shape of answer through sssp.hpp, and into the caller's own storage. C++20 where there is
// one.

#include <algorithm>
#include <array>
#if __has_include(<span>)
#include <span>
#endif

#include "cxx_checks.hpp"

static const sssp::graph graph(offsets, targets, weights);

// As a row of a column-major matrix is: it has data(), and yet gaps.
struct every_other {
  float items[10];
  float *data() { return items; }
  std::size_t size() const { return 5; }
  float *end() { return items + 9; }
};

static void distances_go_into_any_storage() {
  std::array<float, 5> fixed;
  graph.distances(0, fixed);
  assert(fixed[3] == 3.75 && fixed[4] == none);
  double matrix[2][5] = {};
  graph.distances(1, matrix[1]);
  graph.distances(2, sssp::span(matrix[0], 5), sssp::context(1));
  assert(matrix[0][3] == 0.25 && matrix[1][3] == 2.25);

  float few[4];
  expect_error(SSSP_ERR_BUFFER, "room for 4 entries, and needs 5",
               [&] { graph.distances(0, few); });
  expect_error(SSSP_ERR_BUFFER, "room for 0", [&] { graph.distances(0, sssp::span<float>()); });
  every_other gapped{};
  expect_error(SSSP_ERR_ARGUMENT, "gaps", [&] { graph.distances(0, gapped); });
}

static void temporary_spans_are_borrowed() {
#ifdef __cpp_lib_span
  const sssp::graph spanned{std::span(offsets), std::span(targets), std::span(weights)};
  floats found(6);
  spanned.distances(0, std::span(found).subspan(1));
  assert(found[4] == 3.75);
#endif
  assert(sssp::graph(offsets, sssp::span(targets.data(), 4)).distances(0)[3] == 2);
}

static void a_query_fills_the_callers_arrays() {
  sssp::query<float> query;
  query.sources = {0, 2};
  query.source_distances = {0, 1};
  float distances[5];
  ids parents(5), few(3);
  assert(graph.solve_into(query, {distances, parents}) == 5);
  assert(distances[3] == 1.25 && graph.path(parents, 3) == (ids{2, 3}));
  expect_error(SSSP_ERR_BUFFER, "parents has room for 3", [&] {
    graph.solve_into(query, {distances, few});
  });

  sssp::output<float> sparse{distances};
  sparse.vertices = few;
  expect_error(SSSP_ERR_BUFFER, "", [&] { graph.solve_into(query, sparse); });
  query.cutoff = 1;
  assert(graph.solve_into(query, sparse) == 2 && few[1] == 2 && distances[1] == 1);
  query.source_distances = {0};
  expect_error(SSSP_ERR_ARGUMENT, "1 source_distances for 2", [&] { graph.solve(query); });
}

static void a_sparse_result_lists_what_is_reached() {
  sssp::query<float> query;
  query.sources = {1};
  query.parents = true;
  const auto found = graph.solve_sparse(query);
  assert(found.vertices == (ids{1, 2, 3}) && found.distances == (floats{0, 2, 2.25}));
  assert(found.parents == (ids{1, 1, 2}) && found.parent_arcs.empty());
  assert(graph.path(found, 3) == (ids{1, 2, 3}) && graph.path(found, 0).empty());
}

static void batches_give_matrices_and_rows() {
  assert(graph.table({0, 2}, {3, 1, 2}) == (floats{3.75, 1.5, 3.5, 0.25, none, 0}));
  assert(graph.table<double>({0}, {}).empty());
  sssp::query<float> query;
  query.sources = {2, 1};
  query.parents = true;
  query.batch = SSSP_BATCH_ACROSS;
  const auto whole = graph.solve(query);
  assert(whole.distances == (floats{none, none, 0, 0.25, none, none, 0, 2, 2.25, none}));

  sssp::result<float> joined;
  graph.for_each_row(query, [&](const sssp::row<float> &row) {
    assert(row.index == joined.parents.size() / 5 && row.parent_arcs.empty());
    joined.distances.insert(joined.distances.end(), row.distances.begin(), row.distances.end());
    joined.parents.insert(joined.parents.end(), row.parents.begin(), row.parents.end());
  });
  assert(joined.distances == whole.distances && joined.parents == whole.parents);
  ids reached;
  graph.for_each_sparse_row(query, [&](const auto &row) {
    reached.insert(reached.end(), row.vertices.begin(), row.vertices.end());
  });
  assert(reached == (ids{2, 3, 1, 2, 3}));
  expect_error(SSSP_ERR_CANCELLED, "",
               [&] { graph.for_each_row(query, [](auto) { return true; }); });
  expect_error(77, "mine",
               [&] { graph.for_each_row(query, [](auto) { throw sssp::error(77, "mine"); }); });
}

static void pairs_and_routes_are_the_same_on(const sssp::graph<float> &any) {
  assert(any.distance(0, 3) == 3.75 && any.distance(3, 0) == none);
  assert(any.pairs<double>({0, 1}, {2, 3}) == (std::vector<double>{3.5, 2.25}));
  assert(any.pairs({}, {}).empty());
  const auto way = any.route(0, 3), no_way = any.route(0, 4);
  assert(way.distance == 3.75 && way.vertices == (ids{0, 1, 2, 3}) && way.arcs == (ids{0, 2, 3}));
  assert(no_way.distance == none && no_way.vertices.empty() && no_way.arcs.empty());
  assert(any.reverse().route(3, 0).arcs == (ids{3, 2, 0}));

  const ids two{0, 1};
  float one[1];
  expect_error(SSSP_ERR_ARGUMENT, "1 targets for 2 sources", [&] { any.pairs(two, {3}); });
  expect_error(SSSP_ERR_BUFFER, "room for 1", [&] { any.pairs_into(two, two, one); });
}

static void a_negative_cycle_is_found() {
  const ints starts{0, 1, 2, 3, 3}, heads{1, 2, 1}, lengths{1, 2, -3};
  const sssp::graph cyclic(starts, heads, lengths);
  sssp::query<int> query;
  query.sources = {0};
  expect_error(SSSP_ERR_NEGATIVE_CYCLE, "", [&] { cyclic.solve(query); });
  ids cycle = cyclic.negative_cycle(query);
  std::sort(cycle.begin(), cycle.end());
  assert(cycle == (ids{1, 2}));
  query.sources = {3};
  assert(cyclic.negative_cycle(query).empty());
}

static void weights_change() {
  constexpr int closed = sssp::unreachable<int>;
  ints minutes{1, 5, 2, 4}, few{1}, many(5);
  auto roads = sssp::closed_at_max(offsets, targets, minutes);
  const ints tolls{9, 1, 9, 1};
  assert(roads.with_weights(tolls).distance(0, 3) == 2);
  minutes[0] = closed;
  roads.update_weights(minutes, {0});
  roads.update_weights(minutes, sssp::span<const std::uint64_t>());
  assert(roads.distances(0) == (ints{0, closed, 5, 9, closed}));
  roads.update_weights(tolls, sssp::context(1));
  assert(roads.distance(0, 1) == 9);
  expect_error(SSSP_ERR_ARGUMENT, "arcs[0] is 4", [&] { roads.update_weights(tolls, {4}); });
  expect_error(SSSP_ERR_ARGUMENT, "1 weights for 4 arcs", [&] { roads.update_weights(few); });
  expect_error(SSSP_ERR_ARGUMENT, "5 weights for 4 arcs", [&] { roads.update_weights(many); });
  expect_error(SSSP_ERR_ARGUMENT, "type F32", [&] { roads.update_weights(weights); });
  expect_error(SSSP_ERR_ARGUMENT, "prepared", [&] { graph.prepare().update_weights(weights); });
}

static void potentials_lead_to_the_nearest_target() {
  const floats to_second{3.5, 2, 0, 0, none};
  sssp::query<float> query;
  query.sources = {0};
  query.targets = {3, 2};
  query.nearest_targets = 1;
  query.potentials = to_second;
  query.order = true;
  assert(graph.solve_sparse(query).order == (ids{0, 1, 2}));
  assert(graph.solve(query).order == (ids{0, 1, 2, SSSP_NONE, SSSP_NONE}));
  graph.for_each_sparse_row(query, [](const auto &row) {
    const auto &[index, distances, parents, arcs, vertices] = row;
    assert(index == 0 && distances[2] == 3.5 && vertices.size() == 3 && row.order[2] == 2);
    assert(parents.empty() && arcs.empty());
  });
  auto [distances, parents, arcs, nearest] = graph.solve(query);
  assert(distances[3] == none && parents.empty() && arcs.empty() && nearest.empty());
  query.potentials = weights;
  expect_error(SSSP_ERR_ARGUMENT, "4 potentials for 5 vertices", [&] { graph.solve(query); });
}

static void demand_is_loaded_on(const sssp::graph<float> &network) {
  using doubles = std::vector<double>;
  const doubles trips{8, 1, 2, 4};
  sssp::demand demand{{0, 1}, {3, 4}, trips};
  const auto [arcs, vertices, unrouted] = network.flows(demand);
  assert(arcs == (doubles{8, 0, 10, 10}) && vertices == (doubles{0, 8, 10, 0, 0}) && unrouted == 5);
  demand.paired = true;
  expect_error(SSSP_ERR_ARGUMENT, "4 amounts for 2 pairs", [&] { network.flows(demand); });
  demand.amounts = {}, demand.cutoff = 3;
  double through[5];
  assert(network.flows_into(demand, {}, through) == 2 && through[2] == 0);
  expect_error(SSSP_ERR_BUFFER, "room for 3 entries, and needs 4", [&] {
    network.flows_into(demand, {through, 3});
  });
}

static void routes_come_in_order_until_there_are_enough() {
  const auto routes = graph.k_routes(0, 3, 9);
  assert(routes.size() == 2 && routes[0].distance == 3.75 && routes[1].distance == 5.25);
  assert(routes[1].vertices == (ids{0, 2, 3}) && routes[1].arcs == (ids{1, 3}));
  assert(graph.k_routes<double>(2, 2, 9).at(0).arcs.empty() && graph.k_routes(0, 4, 9).empty());
  int seen = 0;
  graph.for_each_route(0, 3, UINT64_MAX, [&](const auto &) { return ++seen == 1; });
  assert(seen == 1);
  expect_error(SSSP_ERR_IO, "mine", [] {
    graph.for_each_route(0, 3, 9, [](const auto &) { throw sssp::error(SSSP_ERR_IO, "mine"); });
  });
}

int main() {
  demand_is_loaded_on(graph);
  demand_is_loaded_on(graph.prepare_routes());
  routes_come_in_order_until_there_are_enough();
  weights_change();
  potentials_lead_to_the_nearest_target();
  distances_go_into_any_storage();
  temporary_spans_are_borrowed();
  a_query_fills_the_callers_arrays();
  a_sparse_result_lists_what_is_reached();
  batches_give_matrices_and_rows();
  pairs_and_routes_are_the_same_on(graph);
  pairs_and_routes_are_the_same_on(graph.prepare_routes());
  pairs_and_routes_are_the_same_on(graph.prepare_topology());
  a_negative_cycle_is_found();
}
