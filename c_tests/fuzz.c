/* A differential fuzzer over graphs, broken arrays, changing weights, options and sequences of
 * calls.
 *
 * A case is a graph and a few calls on it, all drawn from the case's number. The contexts live on
 * from case to case, so each call meets the scratch memory that others left, failed ones too. */

#include <inttypes.h>

#include "fuzz/queries.h"
#include "fuzz/routes.h"

#include "fuzz/flows.h"
#include "fuzz/k_routes.h"
#include "fuzz/potentials.h"
#include "fuzz/updates.h"

enum { USUAL_CASES = 4000 };

static const uint32_t THREADS[] = {1, 2, 2, 3, 16};
static const char *const FORMS[] = {"avx512", "avx2", "portable"};
static sssp_options contexts[COUNT(THREADS) * COUNT(FORMS)];
static bool form_is_given;
static uint64_t queries, refused_graphs, prepared_graphs, updates, customized_updates;
static uint64_t parallel_queries, listed_routes, swept_flows, parallel_flows;
static sssp_statistics statistics = {.struct_size = sizeof statistics};

static struct {
  const char *name;
  uint64_t answers;
} methods[] = {{"stepping", 0},
               {"stepping on a list", 0},
               {"breadth-first search", 0},
               {"hierarchy sweep", 0},
               {"Bellman-Ford", 0},
               {"Dijkstra on a heap", 0},
               {"topological order", 0},
               {"Goldberg-Radzik", 0},
               {"Johnson", 0},
               {"two-sided search", 0},
               {"hierarchy search", 0},
               {"bucket table", 0},
               {"many-source sweep", 0},
               {"many-source breadth-first search", 0},
               {"A*", 0},
               {"lazy Yen", 0}};

/* Counts the last call that succeeded, if one did since the count before. */
static void count_answer(void) {
  for (size_t i = 0; statistics.method && i < COUNT(methods); i++) {
    methods[i].answers += strcmp(statistics.method, methods[i].name) == 0;
  }
  parallel_queries += ran_in_parallel(&statistics);
  queries++;
  statistics = (sssp_statistics){.struct_size = sizeof statistics};
}

static const sssp_options *draw_context(void) {
  /* The last contexts spend most of their time switching between threads, so they come seldom. */
  size_t index = below(COUNT(contexts) - (one_in(8) ? 0 : COUNT(FORMS)));
  sssp_options *options = &contexts[index];
  /* These are always drawn, so that a case is the same when it is run alone. */
  bool is_renewed = one_in(1000), has_thin_steps = one_in(3), has_lists = one_in(2);
  if (is_renewed || !options->context) {
    sssp_context_free(options->context);
    if (!form_is_given) setenv("SSSP_SIMD", FORMS[index % COUNT(FORMS)], 1);
    /* The second makes workers race on any graph, and the first lets thin steps in too. */
    setenv("SSSP_SHARE_ARCS", has_thin_steps ? "3" : "1", 1);
    /* Without it, a graph this small is searched on a list. */
    if (index < COUNT(FORMS) && has_lists) unsetenv("SSSP_SHARE_ARCS");
    *options = (sssp_options){.struct_size = sizeof *options, .statistics = &statistics};
    CHECK_OK(sssp_context_create(THREADS[index / COUNT(FORMS)], &options->context));
  }
  return options;
}

static void ask_along_paths(const subject *it, sssp_type type) {
  const sssp_options *two[] = {draw_context(), draw_context()};
  ask_flows(&it->csr, it->palette, it->graph, it->origin >= CUSTOMIZED, two);
  swept_flows += statistics.method && strcmp(statistics.method, "many-source sweep") == 0;
  parallel_flows += ran_in_parallel(&statistics);
  count_answer();
  listed_routes += ask_k_routes(&it->csr, it->graph, type, two);
  count_answer();
}

static void make_calls(subject *it, bool is_changed) {
  const sssp_csr *csr = &it->csr;
  sssp_graph *prepared = NULL;
  for (uint64_t calls = 1 + below(is_changed ? 2 : 4); calls > 0; calls--) {
    if (one_in(csr->num_vertices > TINY ? 4 : 8)) {
      remake(sssp_graph_prepare, it->graph, draw_context(), &prepared);
      prepared_graphs++;
    }
    sssp_type type = csr->weights.type;
    while (one_in(2) || !types_pair(csr->weights.type, type)) type = any_type();
    /* A prepared graph may round in its own way, so it gets the queries that round nothing. */
    bool is_exact = it->palette <= SIGNED || !type_is_float(type);
    const sssp_graph *asked = prepared && is_exact ? prepared : it->graph;
    bool is_customized = it->origin >= CUSTOMIZED, rounds = is_customized && !is_exact;
    if (!rounds) {
      ask_something(csr, asked, type, *draw_context());
      count_answer();
    }
    if (one_in(4) && !rounds) {
      ask_with_potentials(csr, it->palette, asked, type, *draw_context());
      count_answer();
    }
    if (one_in(4) || is_customized) {
      ask_routes(csr, it->palette, it->graph, is_customized, type, draw_context());
      count_answer();
    }
    if (one_in(4)) ask_along_paths(it, type);
    if (is_changed) compare_with_new_graph(it, type, *draw_context());
  }
  sssp_graph_free(prepared);
}

static void run_case(uint64_t number) {
  describe_case("SSSP_FUZZ_FIRST=%" PRIu64 " SSSP_FUZZ_CASES=1", number);
  state = random_bits(&number);
  subject it = {.origin = one_in(3) ? BORROWED : one_in(3) ? WITH_TRANSPOSE : below(NUM_ORIGINS)};
  sssp_csr drawn = draw_csr(&it.palette);
  if (one_in(5)) spoil(&drawn);
  it.csr = drawn;
  if (judge_arrays(&drawn) != SSSP_OK) {
    CHECK_STATUS(sssp_graph_from_csr(&drawn, draw_context(), &it.graph), judge_arrays(&drawn));
    refused_graphs++;
  } else {
    make_graph(&it, draw_context());
    /* This proves a symmetry that the first search would do without. */
    sssp_graph_info info = {.struct_size = sizeof info};
    if (one_in(2)) CHECK_OK(sssp_graph_describe(it.graph, &info));
    make_calls(&it, false);
    for (; drawn.num_edges > 0 && one_in(2); updates++) {
      change_weights(&it, draw_context());
      customized_updates += it.origin >= CUSTOMIZED;
      make_calls(&it, true);
    }
  }
  sssp_graph_free(it.graph);
  free(it.spare_weights);
  csr_free(&drawn);
  csr_free(&it.transpose);
}

static uint64_t setting(const char *name, uint64_t usual) {
  return getenv(name) ? strtoull(getenv(name), NULL, 10) : usual;
}

int main(void) {
  uint64_t first = setting("SSSP_FUZZ_FIRST", 0);
  uint64_t cases = setting("SSSP_FUZZ_CASES", is_light() ? 300 : USUAL_CASES);

  form_is_given = getenv("SSSP_SIMD") != NULL;
  for (uint64_t number = first; number < first + cases; number++) run_case(number);
  for (size_t i = 0; i < COUNT(contexts); i++) sssp_context_free(contexts[i].context);
  printf("%" PRIu64 " cases: %" PRIu64 " graphs refused, %" PRIu64 " prepared, %" PRIu64
         " updates, %" PRIu64 " queries (%" PRIu64 " on several workers), no difference\n",
         cases, refused_graphs, prepared_graphs, updates, queries, parallel_queries);
  printf("flows: %" PRIu64 " by sweeps, %" PRIu64 " on several workers; k routes: %" PRIu64
         " against a list of all\n",
         swept_flows, parallel_flows, listed_routes);
  CHECK((swept_flows > 0 && parallel_flows > 0 && listed_routes > 0) || cases < 1000);
  CHECK((parallel_queries > 0 && customized_updates > 0) || cases < 1000);
  for (size_t i = 0; i < COUNT(methods); i++) {
    printf("%10" PRIu64 " by %s\n", methods[i].answers, methods[i].name);
  }
  for (size_t i = 0; i < COUNT(methods); i++) {
    describe_case("the method %s", methods[i].name);
    CHECK(methods[i].answers > 0 || cases < USUAL_CASES);
  }
}
