/* Pairs, routes and tables, by each method: on graphs as they are, prepared, and prepared for
 * routes. The fuzzer has the odd weights and layouts. */

#include "support/routes.h"

typedef enum form { PLAIN, PREPARED, FOR_ROUTES, NUM_FORMS } form;
enum { ENDS = 40 };

/* A second handle, to be freed. */
static sssp_graph *in_form(const sssp_csr *csr, form form, const sssp_options *options) {
  sssp_graph *graph = graph_of(csr, options), *made;
  if (form == PLAIN) return graph;
  CHECK_OK(
      (form == PREPARED ? sssp_graph_prepare : sssp_graph_prepare_routes)(graph, options, &made));
  sssp_graph_free(graph);
  return made;
}

static void draw_ends(const sssp_csr *csr, uint64_t seed, uint64_t *ends) {
  for (int i = 0; i < ENDS; i++) ends[i] = csr->index_base + random_below(&seed, csr->num_vertices);
}

static void the_edge_cases_hold_in_every_form(const sssp_options *options) {
  const arc arcs[] = {{0, 1, 5}, {0, 1, 2}, {0, 0, 1}, {1, 2, 0}, {2, 1, 0}, {2, 3, 4}, {4, 3, 1}};
  sssp_csr csr = csr_from_arcs(5, arcs, COUNT(arcs), (layout){.index_base = 1});
  for (form form = 0; form < NUM_FORMS; form++) {
    describe_case("form %d", form);
    sssp_graph *graph = in_form(&csr, form, options);
    uint32_t found[4], distance;
    CHECK_OK(sssp_pairs(graph, IDS(1, 3, 1, 1), IDS(4, 3, 5, 4), 4, found, SSSP_U32, options));
    CHECK_DISTANCES(found, ((uint32_t[]){6, 0, UINT32_MAX, 6}), 4, SSSP_U32);
    CHECK_OK(sssp_pairs(graph, NULL, NULL, 0, NULL, SSSP_U32, options));

    uint64_t vertices[4] = {0}, ids[3], length;
    CHECK_FAILS(sssp_route(graph, 1, 4, &distance, SSSP_U32, vertices, ids, 3, &length, options),
                SSSP_ERR_BUFFER, "4 vertices");
    CHECK(length == 4 && vertices[0] == 0);
    CHECK_OK(sssp_route(graph, 1, 4, &distance, SSSP_U32, vertices, ids, 4, &length, options));
    CHECK(distance == 6 && !memcmp(vertices, IDS(1, 2, 3, 4), sizeof vertices));
    CHECK(!memcmp(ids, IDS(2, 4, 6), sizeof ids));
    CHECK_OK(sssp_route(graph, 2, 4, &distance, SSSP_U32, NULL, ids, 3, &length, options));
    CHECK(distance == 4 && length == 3 && ids[0] == 4 && ids[1] == 6);
    CHECK_OK(sssp_route(graph, 1, 3, &distance, SSSP_U32, NULL, NULL, 0, &length, options));
    CHECK(distance == 2 && length == 3);
    CHECK_OK(sssp_route(graph, 5, 5, &distance, SSSP_U32, vertices, ids, 1, &length, options));
    CHECK(distance == 0 && length == 1 && vertices[0] == 5);
    CHECK_OK(sssp_route(graph, 4, 1, &distance, SSSP_U32, vertices, ids, 0, &length, options));
    CHECK(distance == UINT32_MAX && length == 0);
    sssp_graph_free(graph);
  }
  csr_free(&csr);
}

static void minus_zero_is_zero(const sssp_options *options) {
  enum { LENGTH = 300 };
  arc arcs[2 * LENGTH];
  for (uint32_t v = 0; v < LENGTH; v++) {
    arcs[2 * v] = (arc){v, v + 1, v % 2 ? 1 : -0.0};
    arcs[2 * v + 1] = (arc){v + 1, v, arcs[2 * v].weight};
  }
  sssp_csr csr = csr_from_arcs(LENGTH + 1, arcs, COUNT(arcs), (layout){.weight_type = SSSP_F64});
  for (form form = 0; form < NUM_FORMS; form++) {
    describe_case("form %d", form);
    sssp_graph *graph = in_form(&csr, form, options);
    sssp_statistics statistics = {.struct_size = sizeof statistics};
    sssp_options counted = *options;
    counted.statistics = &statistics;
    CHECK_OK(check_route((router){&csr, graph, SSSP_F64, &counted, false}, 0, LENGTH, NULL));
    if (form == PLAIN) CHECK(strcmp(statistics.method, "two-sided search") == 0);
    sssp_graph_free(graph);
  }
  csr_free(&csr);
}

static void only_a_pair_that_is_asked_about_overflows(const sssp_options *options) {
  const arc arcs[] = {{0, 1, 3e9}, {1, 0, 3e9}, {1, 2, 3e9}, {2, 1, 3e9}};
  sssp_csr csr = csr_from_arcs(4, arcs, COUNT(arcs), (layout){0});
  for (form form = 0; form < NUM_FORMS; form++) {
    describe_case("form %d", form);
    sssp_graph *graph = in_form(&csr, form, options);
    router narrow = {&csr, graph, SSSP_U32, options, false}, wide = narrow;
    wide.type = SSSP_U64;
    CHECK_OK(
        check_pairs(narrow, IDS(0, 0, 0, 1, 1, 1, 2, 2, 2), IDS(0, 1, 3, 0, 1, 2, 1, 2, 3), 9));
    CHECK_STATUS(check_pairs(narrow, IDS(0, 0), IDS(1, 2), 2), SSSP_ERR_OVERFLOW);
    CHECK_STATUS(check_route(narrow, 2, 0, NULL), SSSP_ERR_OVERFLOW);
    CHECK_OK(check_table(narrow, IDS(0, 1, 2), 3, IDS(1, 3), 2));
    CHECK_STATUS(check_table(narrow, IDS(0, 1, 2), 3, IDS(1, 2), 2), SSSP_ERR_OVERFLOW);
    CHECK_OK(check_route(wide, 2, 0, NULL));
    sssp_graph_free(graph);
  }
  csr_free(&csr);
}

static void bad_arguments_are_refused_and_nothing_is_written(void) {
  fixture on = small_graph(3, ARCS({0, 1, 1}, {1, 2, -1}), SSSP_I32, NULL);
  uint64_t out[4] = {7, 7, 7, 7}, ends[2] = {0, 1}, length = 7;
  const sssp_graph *graph = on.graph;
  sssp_status refused = SSSP_ERR_ARGUMENT;
  CHECK_FAILS(sssp_pairs(graph, IDS(0, 3), ends, 2, out, SSSP_I64, NULL), refused,
              "sources[1] is 3");
  CHECK_FAILS(sssp_pairs(graph, ends, IDS(9, 0), 2, out, SSSP_I64, NULL), refused,
              "targets[0] is 9");
  CHECK_FAILS(sssp_pairs(graph, ends, NULL, 2, out, SSSP_I64, NULL), refused, "targets is NULL");
  CHECK_FAILS(sssp_pairs(graph, ends, ends, 2, ends, SSSP_I64, NULL), refused, "overlaps");
  CHECK_FAILS(sssp_pairs(graph, ends, ends, 2, out, SSSP_U64, NULL), refused, "no sign");
  CHECK_FAILS(sssp_pairs(graph, ends, ends, 2, out, SSSP_F32, NULL), refused, "F32");
  CHECK_FAILS(sssp_pairs(NULL, ends, ends, 2, out, SSSP_I64, NULL), refused, "graph is NULL");
  CHECK_FAILS(sssp_route(graph, 0, 3, out, SSSP_I64, NULL, NULL, 0, &length, NULL), refused,
              "the target is 3");
  CHECK_FAILS(sssp_route(graph, 0, 2, out, SSSP_I64, out, NULL, 3, &length, NULL), refused,
              "overlaps");
  CHECK_FAILS(sssp_route(graph, 0, 2, out, SSSP_I64, NULL, NULL, 0, NULL, NULL), refused,
              "length is NULL");
  CHECK(!memcmp(out, IDS(7, 7, 7, 7), sizeof out) && length == 7);
  sssp_graph *made = on.graph;
  CHECK_FAILS(sssp_graph_reverse(NULL, NULL, &made), refused, "graph is NULL");
  CHECK(made == NULL);
  CHECK_FAILS(sssp_graph_prepare_routes(graph, NULL, NULL), refused, "prepared is NULL");
  fixture_free(&on);
}

typedef struct family {
  recipe recipe;
  sssp_type type;
  /* What answers a pair and a table, in each form. */
  const char *pair[NUM_FORMS], *table[NUM_FORMS];
} family;

#define BOTH "two-sided search"
#define CLIMB "hierarchy search"
#define BUCKETS "bucket table"
static const family FAMILIES[] = {
    {{.shape = SHAPE_GRID, .num_vertices = 2500, .symmetric = true},
     SSSP_U32,
     {BOTH, NULL, CLIMB},
     {NULL}},
    {{.shape = SHAPE_GRID, .num_vertices = 2500, .fractional = true},
     SSSP_F32,
     {"stepping", NULL, CLIMB},
     {"stepping", NULL, BUCKETS}},
    {{.shape = SHAPE_GRID, .num_vertices = 2500, .symmetric = true, .range = 2},
     SSSP_I64,
     {BOTH, NULL, CLIMB},
     {NULL}},
    {{.num_vertices = 12000, .degree = 8, .symmetric = true, .least = 1},
     SSSP_I32,
     {BOTH, BOTH, BOTH},
     {BUCKETS, BUCKETS, BUCKETS}},
    {{.num_vertices = 12000, .degree = 12, .least = 1, .range = 1},
     SSSP_U32,
     {NULL, NULL, BOTH},
     {NULL}},
    {{.shape = SHAPE_SKEWED, .num_vertices = 6000, .symmetric = true, .fractional = true},
     SSSP_F64,
     {BOTH, NULL, NULL},
     {NULL}},
};

static void check_method(const sssp_statistics *statistics, const char *expected) {
  if (expected && strcmp(statistics->method, expected)) {
    FAIL("the method is %s, and should be %s", statistics->method, expected);
  }
}

static void each_method_agrees_with_dijkstra(const sssp_options *plain) {
  /* What the first context found, which the others must find too. */
  static uint64_t routes[COUNT(FAMILIES)][NUM_FORMS][4];
  sssp_statistics statistics = {.struct_size = sizeof statistics};
  sssp_options options = *plain;
  options.statistics = &statistics;
  uint64_t count = is_light() ? 4 : ENDS, sources[ENDS], targets[ENDS];
  for (size_t kind = 0; kind < (is_light() ? 2 : COUNT(FAMILIES)); kind++) {
    family family = FAMILIES[kind];
    sssp_csr csr =
        random_csr(family.recipe, (layout){.weight_type = family.type, .index_base = kind % 2});
    draw_ends(&csr, 1, sources);
    draw_ends(&csr, 2, targets);
    for (form form = 0; form < NUM_FORMS; form++) {
      describe_case("family %zu, form %d", kind, form);
      sssp_graph *graph = in_form(&csr, form, plain);
      router router = {&csr, graph, family.type, &options, form != PLAIN};
      CHECK_OK(check_pairs(router, sources, targets, 1));
      check_method(&statistics, family.pair[form]);
      CHECK_OK(check_pairs(router, sources, targets, count / 2));
      CHECK_OK(check_table(router, sources, count, targets, count));
      if (!is_light()) check_method(&statistics, family.table[form]);
      for (uint64_t i = 0, route, *first = routes[kind][form]; i < 4; i++) {
        CHECK_OK(check_route(router, sources[i], targets[i], &route));
        if (first[i] == 0) first[i] = route;
        CHECK_EQUAL(route, first[i]);
      }
      sssp_graph_free(graph);
    }
    csr_free(&csr);
  }
}

static uint64_t arcs_for(router router, const uint64_t *sources, const uint64_t *targets,
                         uint64_t count) {
  CHECK_OK(check_pairs(router, sources, targets, count));
  return router.options->statistics->arcs_relaxed;
}

static void pairs_cost_what_they_visit_and_share_their_ends(void) {
  sssp_statistics statistics = {.struct_size = sizeof statistics};
  sssp_options options = options_with_threads(2);
  options.statistics = &statistics;
  arc_list list =
      random_arcs((recipe){.shape = SHAPE_GRID, .num_vertices = 10000, .symmetric = true});
  fixture on = fixture_of(csr_from_arcs(10001, list.arcs, list.count, (layout){0}), &options);
  router router = {&on.csr, on.graph, SSSP_U32, &options, false};
  uint64_t many[ENDS], one[ENDS] = {0}, whole = on.csr.num_edges;
  draw_ends(&on.csr, 3, many);
  CHECK(arcs_for(router, IDS(5050), IDS(5051), 1) < whole / 50);
  CHECK(arcs_for(router, IDS(5050), IDS(10000), 1) < whole / 50);
  CHECK(arcs_for(router, one, many, ENDS) < 3 * whole);
  CHECK(arcs_for(router, many, one, ENDS) < 3 * whole);
  /* On a busy machine a helper seldom comes in time, and with one CPU it never does. */
  bool parallel = threads_of(NULL) == 1;
  for (int turn = 0; turn < 200000 && !parallel; turn++) {
    arcs_for(router, IDS(0), IDS(9999), 1);
    parallel = ran_in_parallel(&statistics);
  }
  CHECK(parallel);
  free(list.arcs);
  fixture_free(&on);
  sssp_context_free(options.context);
}

static sssp_status call(int which, const sssp_graph *graph, const sssp_options *options) {
  uint64_t out[9], length;
  sssp_graph *made = NULL;
  sssp_query query = query_from(IDS(1, 20, 300), 3, SSSP_U64);
  query.targets = IDS(899, 700, 500), query.num_targets = 3, query.batch = SSSP_BATCH_AUTO;
  sssp_output output = {.struct_size = sizeof output, .distances = out};
  sssp_status status;
  switch (which) {
    case 0: return sssp_pairs(graph, query.sources, query.targets, 1, out, SSSP_U64, options);
    case 1: return sssp_pairs(graph, query.sources, query.targets, 3, out, SSSP_U64, options);
    case 2: return sssp_route(graph, 0, 899, out, SSSP_U64, NULL, NULL, 0, &length, options);
    case 3: return sssp_solve(graph, &query, &output, options);
    case 4: status = sssp_graph_prepare_routes(graph, options, &made); break;
    case 5: status = sssp_graph_reverse(graph, options, &made); break;
    default: status = reopen(graph, options, &made);
  }
  CHECK_EQUAL(made != NULL, status == SSSP_OK);
  sssp_graph_free(made);
  return status;
}

static void every_call_can_be_cancelled(const sssp_options *plain) {
  sssp_csr csr = random_csr((recipe){.shape = SHAPE_GRID, .num_vertices = 900, .symmetric = true},
                            (layout){0});
  for (form form = 0; form < NUM_FORMS; form++) {
    sssp_graph *graph = in_form(&csr, form, plain);
    for (int which = 0; which < 7; which++) {
      uint64_t stop_at = 1;
      for (;; stop_at += 1 + stop_at / (is_light() ? 1 : 2)) {
        describe_case("form %d, call %d, report %d", form, which, (int)stop_at);
        canceller state;
        sssp_options options = cancelling_at(stop_at, &state, plain);
        sssp_status status = call(which, graph, &options);
        CHECK_STATUS(status, state.reports == stop_at ? SSSP_ERR_CANCELLED : SSSP_OK);
        CHECK_OK(check_route((router){&csr, graph, SSSP_U32, plain, false}, 0, 899, NULL));
        if (status == SSSP_OK) break;
      }
      /* A pair on a full hierarchy is over too soon for later reports. */
      CHECK(stop_at > (form > 0 && which < 3 ? 1 : 2));
    }
    sssp_graph_free(graph);
  }
  csr_free(&csr);
}

int main(void) {
  for_each_thread_count(the_edge_cases_hold_in_every_form);
  for_each_thread_count(minus_zero_is_zero);
  for_each_thread_count(only_a_pair_that_is_asked_about_overflows);
  bad_arguments_are_refused_and_nothing_is_written();
  for_each_thread_count(each_method_agrees_with_dijkstra);
  for_each_thread_count(every_call_can_be_cancelled);
  share_all_work();
  if (!is_light()) pairs_cost_what_they_visit_and_share_their_ends();
}
