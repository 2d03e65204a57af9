/* Flows: the hard cases, the refusals, and graphs that are large enough for each method. The fuzzer
 * has the small ones. */

#include <float.h>
#include <math.h>

#include "support/answers.h"

#define AMOUNTS(...) ((const double[]){__VA_ARGS__})
#define PAIR(from, to, how) \
  ((sssp_demand){sizeof(sssp_demand), IDS(from), 1, IDS(to), 1, AMOUNTS(8), .ties = how})

typedef struct loaded {
  double arcs[8], vertices[8], unrouted;
} loaded;

static sssp_status load_arcs(const arc *arcs, size_t count, sssp_demand demand, loaded *into,
                             const sssp_options *options) {
  sssp_csr csr = csr_from_arcs(6, arcs, count, (layout){.weight_type = SSSP_F64});
  sssp_graph *graph = graph_of(&csr, options);
  sssp_status status =
      sssp_flows(graph, &demand, into->arcs, into->vertices, &into->unrouted, options);
  sssp_graph_free(graph);
  csr_free(&csr);
  return status;
}

static const arc DIAMOND[] = {{0, 1, 1}, {0, 2, 1}, {1, 3, 1}, {2, 3, 1}, {1, 3, 1}};

static void ties_are_split_by_paths(const sssp_options *options) {
  loaded it;
  CHECK_OK(load_arcs(DIAMOND, 4, PAIR(0, 3, SSSP_TIES_SPLIT), &it, options));
  CHECK(!memcmp(it.arcs, AMOUNTS(4, 4, 4, 4), 32) && !memcmp(it.vertices, AMOUNTS(0, 4, 4, 0), 32));
  CHECK_OK(load_arcs(DIAMOND, 5, PAIR(0, 3, SSSP_TIES_SPLIT), &it, options));
  CHECK(fabs(it.vertices[1] - 16 / 3.0) < 1e-14 && fabs(it.vertices[2] - 8 / 3.0) < 1e-14);
  CHECK_OK(load_arcs(DIAMOND, 5, PAIR(0, 3, SSSP_TIES_ONE), &it, options));
  CHECK(!memcmp(it.arcs, AMOUNTS(8, 0, 8, 0, 0), 40));
  CHECK_OK(load_arcs(DIAMOND, 5, PAIR(1, 1, SSSP_TIES_SPLIT), &it, options));
  CHECK(!memcmp(it.arcs, AMOUNTS(0, 0, 0, 0, 0), 40) && it.unrouted == 0);
  CHECK_OK(load_arcs(DIAMOND, 5, PAIR(1, 2, SSSP_TIES_ONE), &it, options));
  CHECK(!memcmp(it.arcs, AMOUNTS(0, 0, 0, 0, 0), 40) && it.unrouted == 8);
}

static void a_cycle_of_no_length_matters_only_on_the_way(const sssp_options *options) {
  const arc arcs[] = {{0, 1, 1}, {1, 1, 0}, {1, 2, 1}, {2, 3, 0}, {3, 2, 0}, {3, 4, 1}};
  loaded it;
  CHECK_OK(load_arcs(arcs, COUNT(arcs), PAIR(0, 1, SSSP_TIES_SPLIT), &it, options));
  CHECK_FAILS(load_arcs(arcs, COUNT(arcs), PAIR(0, 4, SSSP_TIES_SPLIT), &it, options),
              SSSP_ERR_WEIGHT, "from 0 to 4 can go round a cycle of length 0 at vertex");
  CHECK_OK(load_arcs(arcs, COUNT(arcs), PAIR(0, 4, SSSP_TIES_ONE), &it, options));
  CHECK(!memcmp(it.arcs, AMOUNTS(8, 0, 8, 8, 0, 8), 48));
}

static void amounts_of_any_size_keep_their_digits(const sssp_options *options) {
  const arc arcs[] = {{0, 1, 1}, {0, 2, 1}, {0, 3, 1}, {0, 4, 1}};
  const double amounts[] = {DBL_MAX, 0.75, 0x1.8p-900, 0x1p-1074, 0x1p-500};
  sssp_demand demand = {sizeof demand, IDS(0), 1, IDS(1, 2, 3, 4, 5), 5, .amounts = amounts};
  loaded it;
  CHECK_OK(load_arcs(arcs, COUNT(arcs), demand, &it, options));
  CHECK(!memcmp(it.arcs, amounts, 32) && it.unrouted == amounts[4]);
  demand.targets = IDS(1, 1), demand.num_targets = 2, demand.amounts = AMOUNTS(DBL_MAX, DBL_MAX);
  CHECK_FAILS(load_arcs(arcs, COUNT(arcs), demand, &it, options), SSSP_ERR_OVERFLOW, "too large");
}

static void refuses(sssp_demand demand, const char *words) {
  loaded it = {.arcs = {7}, .vertices = {7}, .unrouted = 7};
  CHECK_FAILS(load_arcs(DIAMOND, 5, demand, &it, NULL), SSSP_ERR_ARGUMENT, words);
  CHECK(it.arcs[0] == 7 && it.vertices[0] == 7 && it.unrouted == 7);
}

static void bad_demand_is_refused_by_its_place(void) {
  const sssp_demand good = {sizeof good, IDS(0, 1), 2, .targets = IDS(2, 3), .num_targets = 2};
  sssp_demand bad;
  refuses((bad = good, bad.amounts = AMOUNTS(1, -0.0, -3, -4), bad), "amounts[2] is -3");
  refuses((bad = good, bad.amounts = AMOUNTS(1, 1, 1, NAN), bad), "amounts[3] is NaN");
  refuses((bad = good, bad.amounts = AMOUNTS(1, INFINITY), bad.paired = 1, bad), "[1] is inf");
  refuses((bad = good, bad.targets = IDS(2, 6), bad), "targets[1] is 6");
  refuses((bad = good, bad.sources = NULL, bad), "sources is NULL");
  refuses((bad = good, bad.num_targets = 1, bad.paired = 1, bad), "2 sources and 1 targets");
  refuses((bad = good, bad.ties = 2, bad), "ties is 2");
  refuses((bad = good, bad.cutoff = AMOUNTS(-1), bad), "the cutoff is -1");
  refuses((bad = good, bad.struct_size = 0, bad), "struct_size");
  loaded it = {0};
  bad = good, bad.amounts = it.vertices;
  CHECK_FAILS(load_arcs(DIAMOND, 5, bad, &it, NULL), SSSP_ERR_ARGUMENT, "overlaps amounts");
}

/* Its corners are joined by some 10^600 shortest paths. */
static void more_paths_than_a_double_can_count(void) {
  uint32_t side = is_light() ? 530 : 1000, n = side * side;
  arc_list list = {.num_vertices = n};
  for (uint32_t v = 0; v < n; v++) {
    if (v % side + 1 < side) add_arc(&list, v, v + 1, 1), add_arc(&list, v + 1, v, 1);
    if (v + side < n) add_arc(&list, v, v + side, 1), add_arc(&list, v + side, v, 1);
  }
  sssp_csr csr = csr_from_arcs(n, list.arcs, list.count, (layout){.unweighted = true});
  sssp_graph *graph = graph_of(&csr, NULL);
  double *arcs = allocate(list.count, sizeof *arcs), *through = allocate(n, sizeof *through),
         sum = 0;
  CHECK_OK(sssp_flows(graph, &PAIR(0, n - 1, SSSP_TIES_SPLIT), arcs, through, NULL, NULL));
  for (uint32_t i = 0; i < side; i++) sum += through[(i + 1) * (side - 1)];
  CHECK(fabs(arcs[0] - 4) < 1e-10 && fabs(arcs[1] - 4) < 1e-10 && fabs(sum - 8) < 1e-10);
  /* Of the paths that have taken one step, those that take the same again. */
  CHECK(fabs(through[2] - 4 * (side - 2.0) / (2 * side - 3)) < 1e-10);
  sssp_graph_free(graph), csr_free(&csr), free(list.arcs), free(arcs), free(through);
}

/* A demand on a large graph, and the method that it must get. */
typedef struct large {
  const char *method;
  recipe recipe;
  sssp_type type;
  sssp_status (*prepare)(const sssp_graph *, const sssp_options *, sssp_graph **);
  sssp_ties ties;
  double cutoff;
} large;

#define ROADS(...) \
  { .seed = 1, .shape = SHAPE_GRID, .num_vertices = 1600, __VA_ARGS__ }
#define SOCIAL(...) \
  { .seed = 2, .shape = SHAPE_SKEWED, .num_vertices = 3000, .degree = 9, __VA_ARGS__ }

static const large LARGE[] = {
    {"many-source sweep", ROADS(.symmetric = true), SSSP_U32, .ties = SSSP_TIES_ONE},
    {"many-source sweep", ROADS(.symmetric = true, .range = 3), SSSP_F64,
     .prepare = sssp_graph_prepare_topology},
    {"many-source sweep", ROADS(.least = 1, .fractional = true), SSSP_F32,
     .prepare = sssp_graph_prepare_routes},
    {"many-source sweep", ROADS(.symmetric = true, .least = 1), SSSP_U32, sssp_graph_prepare,
     .ties = SSSP_TIES_SPLIT},
    {"stepping", ROADS(.symmetric = true, .fractional = true), SSSP_F64, .ties = SSSP_TIES_ONE},
    {"", ROADS(.symmetric = true, .least = 1), SSSP_I64, .ties = SSSP_TIES_SPLIT, .cutoff = 150},
    {"", SOCIAL(.least = 1, .range = 1000), SSSP_U32, .ties = SSSP_TIES_SPLIT},
    {"many-source breadth-first", SOCIAL(.symmetric = true, .least = 1, .range = 1), SSSP_U32,
     .ties = SSSP_TIES_SPLIT},
};

/* What the demand must cost, by a plain Dijkstra from each source. */
static double cost_of(const sssp_csr *csr, const sssp_demand *demand) {
  double cost = 0, *distances = allocate(csr->num_vertices, sizeof *distances);
  for (uint64_t i = 0; i < demand->num_sources; i++) {
    CHECK_OK(dijkstra(csr, demand->sources[i], distances, SSSP_F64));
    for (uint64_t j = 0; j < demand->num_targets; j++) {
      double distance = distances[demand->targets[j]];
      if (distance > (demand->cutoff ? *demand->cutoff : DBL_MAX)) continue;
      cost += distance * demand->amounts[i * demand->num_targets + j];
    }
  }
  free(distances);
  return cost;
}

static void the_bits_are_the_same_at_every_thread_count(const large *it) {
  enum { ZONES = 250 };
  sssp_csr csr = random_csr(it->recipe, (layout){.weight_type = it->type});
  uint64_t zones[ZONES], m = csr.num_edges, len = m + csr.num_vertices + 1, state = 3;
  double *amounts = allocate(ZONES * ZONES, sizeof *amounts), cost = 0;
  double *first = allocate(len, sizeof *first), *flows = allocate(len, sizeof *flows);
  for (int i = 0; i < ZONES; i++) zones[i] = random_below(&state, csr.num_vertices);
  for (int i = 0; i < ZONES * ZONES; i++) amounts[i] = random_below(&state, 1000) / 7.0;
  sssp_demand demand = {
      sizeof demand, zones,   ZONES,    zones,
      ZONES,         amounts, it->ties, .cutoff = it->cutoff ? &it->cutoff : NULL};
  const uint32_t threads[] = {1, 2, 16};
  for (size_t t = 0; t < COUNT(threads) - is_light(); t++) {
    describe_case("large graph %td at %u threads", it - LARGE, threads[t]);
    sssp_options options = options_with_threads(threads[t]);
    sssp_graph *graph = graph_of(&csr, &options), *made = NULL;
    if (it->prepare) CHECK_OK(it->prepare(graph, &options, &made));
    sssp_statistics work = {.struct_size = sizeof work};
    options.statistics = &work;
    /* The caller takes all the sources if a worker is late, so it may take a few calls. */
    for (int calls = 0; calls == 0 || (t > 0 && !ran_in_parallel(&work)); calls++) {
      CHECK(calls < 100);
      CHECK_OK(
          sssp_flows(made ? made : graph, &demand, flows, flows + m, flows + len - 1, &options));
      if (t == 0) memcpy(first, flows, len * sizeof *flows);
      CHECK(memcmp(first, flows, len * sizeof *flows) == 0);
    }
    CHECK(t > 1 || strncmp(work.method, it->method, strlen(it->method)) == 0);
    canceller state;
    sssp_options cancelling = cancelling_at(t == 0 ? 40 : 3, &state, &options);
    CHECK_STATUS(sssp_flows(made ? made : graph, &demand, flows, NULL, NULL, &cancelling),
                 SSSP_ERR_CANCELLED);
    sssp_graph_free(graph), sssp_graph_free(made), sssp_context_free(options.context);
  }
  for (uint64_t arc = 0; arc < m; arc++) cost += first[arc] * weight_of(&csr, arc);
  CHECK(cost > 0 && fabs(cost - cost_of(&csr, &demand)) < 1e-11 * cost);
  csr_free(&csr), free(amounts), free(first), free(flows);
}

/* Wherever the far one stands among many near pairs, each of those costs only what it visits. */
static void one_far_pair_does_not_make_every_search_whole(void) {
  enum { PAIRS = 128 };
  sssp_csr csr =
      random_csr((recipe)ROADS(.symmetric = true, .least = 50), (layout){.weight_type = SSSP_F64});
  sssp_graph *graph = graph_of(&csr, NULL);
  sssp_statistics work = {.struct_size = sizeof work};
  sssp_options options = {.struct_size = sizeof options, .statistics = &work};
  uint64_t sources[PAIRS], targets[PAIRS];
  sssp_demand demand = {sizeof demand, sources, PAIRS, targets, PAIRS, .paired = 1};
  for (int far = 0; far < PAIRS; far++) {
    for (int i = 0; i < PAIRS; i++)
      sources[i] = 2 * i, targets[i] = i == far ? csr.num_vertices - 1 : sources[i] + 1;
    CHECK_OK(sssp_flows(graph, &demand, NULL, NULL, NULL, &options));
    CHECK(work.vertices_relaxed < 5 * csr.num_vertices);
  }
  sssp_graph_free(graph), csr_free(&csr);
}

int main(void) {
  one_far_pair_does_not_make_every_search_whole();
  for_each_thread_count(ties_are_split_by_paths);
  for_each_thread_count(a_cycle_of_no_length_matters_only_on_the_way);
  for_each_thread_count(amounts_of_any_size_keep_their_digits);
  bad_demand_is_refused_by_its_place();
  more_paths_than_a_double_can_count();
  for (size_t i = 0; i < (is_light() ? 2 : COUNT(LARGE)); i++)
    the_bits_are_the_same_at_every_thread_count(&LARGE[i]);
}
