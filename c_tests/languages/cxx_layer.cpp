// sssp.hpp deduces types, owns its handles, throws, and refuses temporaries.

#include <array>
#include <cstdio>
#include <cstdlib>
#include <deque>

#include "cxx_checks.hpp"

template <class... Arguments>
constexpr bool compiles = std::is_constructible_v<sssp::graph<float>, Arguments...>;

static_assert(compiles<ints &, const ints &, floats &>);
static_assert(compiles<sssp::view<long>, int (&)[3], std::array<float, 3> &>);
static_assert(compiles<ints &, ints &>);
static_assert(!compiles<ints, ints &, floats &>);
static_assert(!compiles<ints &, ints, floats &>);
static_assert(!compiles<ints &, ints &, floats>);
static_assert(!compiles<ints &, ints &, const floats>);
static_assert(!compiles<ints &, ints>);
static_assert(!compiles<ints &, std::deque<int> &>);
static_assert(!compiles<ints &, ints &, ints &>);
static_assert(!std::is_copy_constructible_v<sssp::graph<float>>);
static_assert(std::is_nothrow_move_constructible_v<sssp::graph<float>>);

static void types_follow_the_containers() {
  sssp::context threads(3);
  assert(threads.describe().threads == 3);
  sssp::graph first(offsets, targets, weights, threads);
  const auto graph = std::move(first);
  assert(graph.distances(0, threads) == (floats{0, 1.5, 3.5, 3.75, none}));
  assert(graph.distances<double>(1)[3] == 2.25);
  std::vector<double> reused;
  graph.distances(2, reused);
  assert(reused.size() == 5 && reused[3] == 0.25);

  const std::vector<std::uint32_t> hops{0, 1, 1, 2, UINT32_MAX};
  assert(sssp::graph(offsets, targets, threads).distances(0) == hops);

  using arc = std::pair<int, long long>;
  const std::vector<arc> arcs{{1, 1}, {2, 5}, {2, 2}, {3, 1LL << 40}};
  sssp::graph pairs(offsets, sssp::column(arcs, &arc::first), sssp::column(arcs, &arc::second));
  assert(pairs.distances(0)[3] == 3 + (1LL << 40));
  expect_error(SSSP_ERR_OVERFLOW, "", [&] { pairs.distances<int>(0); });
}

static void each_part_of_a_query_is_passed_on() {
  const sssp::graph graph(offsets, targets, weights);
  sssp::query<float> query;
  query.sources = {0, 4};
  assert(graph.solve(query).distances == (floats{0, 1.5, 3.5, 3.75, 0}));
  query.cutoff = 3.5;
  assert(graph.solve(query).distances == (floats{0, 1.5, 3.5, none, 0}));
  query.targets = {1};
  assert(graph.solve(query).distances == (floats{0, 1.5, none, none, 0}));
  query.algorithm = SSSP_ALGORITHM_DELTA_STAR;
  query.delta = -1;
  expect_error(SSSP_ERR_ARGUMENT, "delta", [&] { graph.solve(query); });
}

static void a_prepared_graph_outlives_its_arrays_and_gives_paths() {
  const auto graph = [] {
    const floats copy = weights;
    return sssp::graph(offsets, targets, copy).prepare();
  }();
  sssp::query<double> query;
  query.sources = {0};
  expect_error(SSSP_ERR_ARGUMENT, "parents", [&] { graph.path(graph.solve(query), 3); });
  query.parents = query.parent_arcs = query.nearest_sources = true;
  const auto found = graph.solve(query);
  assert(found.distances[3] == 3.75);
  assert(found.parent_arcs == (ids{SSSP_NONE, 0, 2, 3, SSSP_NONE}));
  assert(found.nearest_sources == (ids{0, 0, 0, 0, SSSP_NONE}));
  assert(graph.path(found, 3) == (ids{0, 1, 2, 3}) && graph.path(found, 4).empty());
}

static void failures_throw() {
  const ints empty, astray{1, 2, 2, 9};
  const floats few{1};
  expect_error(SSSP_ERR_GRAPH, "targets[3] is 9", [&] { sssp::graph(offsets, astray, weights); });
  expect_error(SSSP_ERR_ARGUMENT, "1 weights", [&] { sssp::graph(offsets, targets, few); });
  expect_error(SSSP_ERR_ARGUMENT, "offsets", [&] { sssp::graph(empty, empty); });
  expect_error(SSSP_ERR_ARGUMENT, "999999", [] { sssp::context(1, {999999}); });

  sssp::options cancelling;
  cancelling.progress = [](void *, std::uint64_t, std::uint64_t) { return 1; };
  const sssp::graph graph(offsets, targets);
  expect_error(SSSP_ERR_CANCELLED, "", [&] { graph.distances(0, cancelling); });
}

static void options_keep_their_context() {
  const sssp::options how(sssp::context(3));
  const sssp::context other(2); // It would take the place of one that had been freed.
  auto info = other.describe();
  sssp::check(sssp_context_describe(how.context, &info));
  assert(info.threads == 3);
  assert(sssp::graph(offsets, targets, weights, how).distances(0, sssp::context(2))[3] == 3.75);
}

static void callables_follow_cancel_and_throw() {
  const sssp::graph graph(offsets, targets, weights);
  sssp::options how;
  int calls = 0;
  how.on_progress([&, owned = std::make_unique<int>(1)](auto, auto) { calls += *owned; });
  assert(graph.distances(0, how)[3] == 3.75 && calls > 0);
  how.on_progress([](auto done, auto total) { return done <= total; });
  expect_error(SSSP_ERR_CANCELLED, "", [&] { graph.distances(0, how); });

  how.on_progress([](auto, auto) { throw sssp::error(77, "mine"); });
  expect_error(77, "mine", [&] { graph.distances(0, how); });
  expect_error(77, "mine", [&] { sssp::graph(offsets, targets, how); });
  expect_error(77, "mine", [&] { (void)graph.prepare(how); });
  expect_error(77, "mine", [&] { sssp::read("samples/island.csv", {}, how); });

  calls = 0;
  const auto tracing = sssp::options().on_step([&](const sssp_step &step) {
    calls++;
    throw sssp::error(78, "step " + std::to_string(step.index));
  });
  expect_error(78, "step 0", [&] { graph.distances(0, tracing); });
  assert(calls == 1);
}

static void files_give_a_graph_and_names() {
  sssp::read_options format;
  format.unweighted = format.name_arcs = 1;
  const auto [graph, file] = sssp::read<int>("samples/island.csv", format);
  const std::uint64_t harbour = file.vertex("Harbour");
  assert(file.name(harbour) == "Harbour" && std::string(file.describe().format) == "csv");
  assert(file.origin(harbour) == harbour && file.arc_name(0) == "2");
  const ints hops = graph.distances(harbour);
  assert(hops[harbour] == 0 && hops[file.vertex(file.name(harbour + 1))] == 1);
  expect_error(SSSP_ERR_ARGUMENT, "Atlantis", [&file = file] { file.vertex("Atlantis"); });
  expect_error(SSSP_ERR_IO, "absent", [] { sssp::read("absent.csv"); });
}

static void a_saved_graph_opens_again() {
  const char *folder = std::getenv("TMPDIR");
  const std::string path = std::string(folder ? folder : ".") + "/cxx_layer.sssp";
  sssp::graph(offsets, targets, weights).prepare_routes().save(path);
  assert(sssp::read<float>(path).graph.route(0, 3).arcs == (ids{0, 2, 3}));
  assert(std::remove(path.c_str()) == 0);
  expect_error(SSSP_ERR_IO, "",
               [&] { sssp::graph(offsets, targets).save(path + "/absent/graph"); });
}

static void a_graph_that_is_prepared_for_its_topology_takes_new_weights() {
  auto roads = sssp::graph(offsets, targets, weights).prepare_topology();
  auto tolls = weights;
  tolls[0] = 50;
  assert(roads.with_weights(tolls).route(0, 3).arcs == (ids{1, 3}));
  assert(roads.route(0, 3).arcs == (ids{0, 2, 3}));
  roads.update_weights(tolls, {0});
  assert(roads.route(0, 3).arcs == (ids{1, 3}));
}

static void a_transpose_is_borrowed_and_the_method_is_told() {
  const ints in_offsets{0, 0, 1, 3, 4, 4}, tails{0, 0, 1, 2};
  const auto graph = sssp::with_transpose(offsets, targets, weights, in_offsets, tails, weights);
  sssp::statistics counts;
  sssp::options how;
  how.statistics = &counts;
  assert(graph.distance(0, 3, how) == 3.75 && std::strlen(counts.method) > 0);
  expect_error(SSSP_ERR_GRAPH, "transpose",
               [] { sssp::with_transpose(offsets, targets, weights, offsets, targets, weights); });
}

static void a_queue_follows_its_keys() {
  using members = std::vector<std::uint32_t>;
  floats keys{4, 1, 3, 2}, values{0, 9, 0, 9};
  sssp::labpq first(keys);
  sssp::labpq queue(std::move(first));
  assert(queue.empty() && queue.minimum() == none);
  const members all{0, 1, 2, 3}, last{3};
  queue.update_batch(all);
  queue.set_values(values);
  assert(queue.minimum() == 1 && queue.rank(2) == 2 && queue.min_sum() == 3);
  assert(queue.reduce(0.f, [](float sum, auto, float key) { return sum + key; }) == 10);
  const auto throwing = [](int, auto, auto) -> int { throw sssp::error(77, "mine"); };
  expect_error(77, "mine", [&] { queue.reduce(0, throwing); });
  assert(queue.extract(1.5) == members{1});
  queue.remove(last);

  keys.resize(1000, 0.5);
  expect_error(SSSP_ERR_BUFFER, "values has room for 4", [&] { queue.grow(keys, values); });
  queue.grow(keys);
  queue.update(999);
  members reused(7);
  queue.extract(2, reused);
  assert(reused == members{999} && queue.extract().size() == 2 && queue.empty());
}

int main() {
  types_follow_the_containers();
  each_part_of_a_query_is_passed_on();
  a_prepared_graph_outlives_its_arrays_and_gives_paths();
  failures_throw();
  options_keep_their_context();
  callables_follow_cancel_and_throw();
  files_give_a_graph_and_names();
  a_saved_graph_opens_again();
  a_graph_that_is_prepared_for_its_topology_takes_new_weights();
  a_transpose_is_borrowed_and_the_method_is_told();
  a_queue_follows_its_keys();
}
