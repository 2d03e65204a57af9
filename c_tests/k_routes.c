/* The k shortest routes: the hard cases, the refusals, and the work that they take. The fuzzer
 * compares small graphs with a list of all routes. */

#include "support/answers.h"

typedef struct tally {
  sssp_type type;
  uint64_t stop_at, count, vertices;
  double first, last;
} tally;

static int32_t count_route(void *data, const void *distance, const uint64_t *vertices,
                           const uint64_t *arcs, uint64_t length) {
  (void)vertices, (void)arcs;
  tally *it = data;
  double own = distance_at(distance, it->type, 0);
  CHECK(own >= it->last);
  it->first = it->count++ ? it->first : own, it->last = own, it->vertices += length;
  return it->count == it->stop_at;
}

static tally routes_of(const sssp_graph *graph, uint64_t source, uint64_t target, sssp_type type,
                       uint64_t stop_at, const sssp_options *options) {
  tally it = {.type = type, .stop_at = stop_at};
  sssp_status status =
      sssp_k_routes(graph, source, target, UINT64_MAX, type, count_route, &it, options);
  CHECK_STATUS(status, it.count == stop_at ? SSSP_ERR_CANCELLED : SSSP_OK);
  return it;
}

static void no_route_has_a_loop(const sssp_options *options) {
  const arc arcs[] = {{0, 1, 1}, {0, 3, 50}, {1, 2, 1}, {1, 3, 1}, {1, 3, 9}, {2, 1, 1}};
  sssp_csr csr = csr_from_arcs(5, arcs, COUNT(arcs), (layout){.index_base = 1});
  sssp_graph *graph = graph_of(&csr, options);
  tally it = routes_of(graph, 1, 4, SSSP_U32, 9, options);
  CHECK(it.count == 3 && it.first == 2 && it.last == 50 && it.vertices == 8);
  CHECK(routes_of(graph, 1, 4, SSSP_F64, 2, options).last == 10);
  it = routes_of(graph, 2, 2, SSSP_I64, 9, options);
  CHECK(it.count == 1 && it.last == 0 && it.vertices == 1);
  CHECK(routes_of(graph, 1, 5, SSSP_U32, 9, options).count == 0);
  CHECK_FAILS(sssp_k_routes(graph, 1, 4, 1, SSSP_U32, NULL, &it, options), SSSP_ERR_ARGUMENT,
              "callback is NULL");
  CHECK_FAILS(sssp_k_routes(graph, 1, 6, 1, SSSP_U32, count_route, &it, options), SSSP_ERR_ARGUMENT,
              "the target is 6");
  CHECK_FAILS(sssp_k_routes(graph, 1, 4, 1, SSSP_F32, count_route, &it, options), SSSP_ERR_ARGUMENT,
              "cannot give F32");
  sssp_graph_free(graph), csr_free(&csr);
}

static void pruned_graphs_are_refused_and_little_memory_will_do(const sssp_options *options) {
  sssp_csr csr =
      random_csr((recipe){.seed = 5, .num_vertices = 3000, .degree = 30, .least = 1}, (layout){0});
  sssp_graph *graph = graph_of(&csr, options), *pruned;
  sssp_options poor = *options;
  poor.memory_limit = 1;
  double blind = routes_of(graph, 1, 2, SSSP_U32, 50, &poor).last;
  CHECK(blind == routes_of(graph, 1, 2, SSSP_U32, 50, options).last);
  CHECK_OK(sssp_graph_prepare(graph, options, &pruned));
  CHECK_FAILS(sssp_k_routes(pruned, 1, 2, 1, SSSP_U32, count_route, NULL, options),
              SSSP_ERR_ARGUMENT, "sssp_graph_prepare_topology");
  sssp_graph_free(graph), sssp_graph_free(pruned), csr_free(&csr);
}

/* Tenths add up otherwise from the source than from the target, so a bound that forgets rounding
 * would put a route too late. A grid of 7 x 7 that leads right and down has 924 routes. */
static void routes_that_differ_by_rounding_come_in_order(sssp_type type, uint64_t seed) {
  enum { SIDE = 7, N = SIDE * SIDE };
  describe_case("tenths of %s, seed %d", type_name(type), (int)seed);
  arc_list list = {.num_vertices = N};
  for (uint32_t v = 0; v < N; v++) {
    if (v % SIDE + 1 < SIDE) add_arc(&list, v, v + 1, (1 + random_below(&seed, 3)) / 10.0);
    if (v + SIDE < N) add_arc(&list, v, v + SIDE, (1 + random_below(&seed, 3)) / 10.0);
  }
  sssp_csr csr = csr_from_arcs(N, list.arcs, list.count, (layout){.weight_type = type});
  sssp_graph *graph = graph_of(&csr, NULL);
  CHECK(routes_of(graph, 0, N - 1, type, UINT64_MAX, NULL).count == 924);
  sssp_graph_free(graph), csr_free(&csr), free(list.arcs);
}

/* Ten times the routes take about ten times the work, and that follows their length. Equal weights
 * tie everywhere, and fractions of them tie but for rounding. */
static void work_follows_the_routes(recipe recipe, sssp_type type, uint64_t source,
                                    uint64_t target) {
  describe_case("shape %d, weights from %g, of %s", recipe.shape, recipe.least, type_name(type));
  sssp_csr csr = random_csr(recipe, (layout){.weight_type = type});
  sssp_graph *graph = graph_of(&csr, NULL);
  double *distances = allocate(csr.num_vertices, sizeof *distances);
  CHECK_OK(dijkstra(&csr, source, distances, type));
  sssp_statistics work = {.struct_size = sizeof work};
  sssp_options options = options_with_threads(1);
  options.statistics = &work;
  for (uint64_t k = 30; k <= (is_light() ? 30 : 3000); k *= 10) {
    tally it = {.type = type};
    CHECK_OK(sssp_k_routes(graph, source, target, k, type, count_route, &it, &options));
    CHECK(it.count == k && it.first == distance_at(distances, type, target));
    CHECK(work.vertices_relaxed < 6 * (csr.num_vertices + it.vertices));
  }
  sssp_context_free(options.context), sssp_graph_free(graph), csr_free(&csr), free(distances);
}

int main(void) {
  for_each_thread_count(no_route_has_a_loop);
  for_each_thread_count(pruned_graphs_are_refused_and_little_memory_will_do);
  for (uint64_t seed = 1; seed <= 8; seed++) {
    routes_that_differ_by_rounding_come_in_order(seed % 2 ? SSSP_F64 : SSSP_F32, seed);
  }
  enum { SIDE = 150, N = SIDE * SIDE };
  const sssp_type types[] = {SSSP_U32, SSSP_F32, SSSP_F64};
  for (size_t i = 0; i < COUNT(types); i++) {
    recipe roads = {.shape = SHAPE_GRID, .num_vertices = N, .symmetric = true, .least = 1};
    roads.fractional = types[i] != SSSP_U32;
    work_follows_the_routes(roads, types[i], 0, N - 1);
    roads.fractional = false, roads.least = 1.1, roads.range = 1;
    work_follows_the_routes(roads, types[i], 0, N - 1);
    /* Between neighbours, the first search from the target is next to no guide. */
    recipe social = {.shape = SHAPE_UNIFORM, .num_vertices = N, .degree = 8, .least = 1};
    sssp_csr csr = random_csr(social, (layout){0});
    work_follows_the_routes(social, types[i], 0, integer_at(csr.targets, 0));
    csr_free(&csr);
  }
}
