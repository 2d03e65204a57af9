/* Calls that make no sense are refused, and leave the caller's memory as it was. */

#include <math.h>
#include <pthread.h>

#include "support/methods.h"

static const arc ARCS[] = {{0, 1, 4}, {1, 2, 3}, {2, 0, 1}};
static const uint64_t UNTOUCHED[4] = {7, 7, 7, 7};
static uint64_t out[4] = {7, 7, 7, 7};

#define CHECK_REFUSED(call, status, words) \
  (CHECK_FAILS(call, status, words), CHECK(memcmp(out, UNTOUCHED, sizeof out) == 0))
#define CHECK_TASK(words, ...) \
  CHECK_REFUSED(solve_by(method, (task){__VA_ARGS__, options}), SSSP_ERR_ARGUMENT, words)

static void senseless_arguments_are_refused(const sssp_options *options) {
  sssp_csr csr = csr_from_arcs(3, ARCS, 3, (layout){.index_base = 1});
  sssp_graph *graph = graph_of(&csr, options);
  FOR_EACH_METHOD(method, STEPPING_METHODS) {
    describe_case("%s", method->name);
    CHECK_TASK("NULL", NULL, 1, out, SSSP_U32);
    CHECK_TASK("NULL", graph, 1, NULL, SSSP_U32);
    CHECK_TASK(" 0", graph, 0, out, SSSP_U32);
    CHECK_TASK(" 4", graph, 4, out, SSSP_U32);
    CHECK_TASK("4294967297", graph, 4294967297, out, SSSP_U32);
    CHECK_TASK("type", graph, 1, out, 0);
    CHECK_TASK("77", graph, 1, out, 77);
    CHECK_TASK("align", graph, 1, (char *)out + 4, SSSP_U64);
    CHECK_TASK("offsets", graph, 1, element(csr.offsets, 1), SSSP_U32);
    CHECK_TASK("targets", graph, 1, element(csr.targets, 0), SSSP_U32);
    CHECK_TASK("weights", graph, 1, element(csr.weights, 0), SSSP_U32);
  }
  const double deltas[] = {-1, -0x1p-1074, -INFINITY, NAN};
  for (size_t i = 0; i < COUNT(deltas); i++) {
    CHECK_REFUSED(sssp_delta_star(graph, 1, deltas[i], out, SSSP_U32, options), SSSP_ERR_ARGUMENT,
                  "delta");
  }
  sssp_graph_free(graph);
  csr_free(&csr);
}

static void types_that_do_not_pair_are_refused(const sssp_options *options) {
  for (sssp_type weights = SSSP_I32; weights <= SSSP_F64; weights++) {
    sssp_csr csr = csr_from_arcs(3, ARCS, 3, (layout){.weight_type = weights});
    sssp_graph *graph = graph_of(&csr, options);
    for (sssp_type type = SSSP_I32; type <= SSSP_F64; type++) {
      if (types_pair(weights, type)) continue;
      FOR_EACH_METHOD(method, STEPPING_METHODS) CHECK_TASK("", graph, 0, out, type);
    }
    sssp_graph_free(graph);
    csr_free(&csr);
  }
}

static void stepping_names_a_negative_weight(const sssp_options *options) {
  const sssp_type types[] = {SSSP_I32, SSSP_I64, SSSP_F32, SSSP_F64};
  for (const sssp_type *type = types; type < types + COUNT(types); type++) {
    sssp_csr csr = csr_from_arcs(3, ARCS, 3, (layout){.weight_type = *type});
    set_real(csr.weights, 1, -3);
    sssp_graph *graph = graph_of(&csr, options);
    const char *words = "weights[1] is -3";
    CHECK_REFUSED(sssp_rho(graph, 0, SSSP_AUTO, out, *type, options), SSSP_ERR_WEIGHT, words);
    CHECK_REFUSED(sssp_delta_star(graph, 0, 1, out, *type, options), SSSP_ERR_WEIGHT, words);
    sssp_graph_free(graph);
    csr_free(&csr);
  }
}

static void check_setting(const char *name, const char *value) {
  sssp_context *context = (sssp_context *)&context;
  setenv(name, value, 1);
  CHECK_FAILS(sssp_context_create(SSSP_AUTO, &context), SSSP_ERR_ARGUMENT, value);
  CHECK(context == NULL);
  unsetenv(name);
}

static void senseless_contexts_are_refused(void) {
  sssp_context *context;
  CHECK_FAILS(sssp_context_create(1, NULL), SSSP_ERR_ARGUMENT, "NULL");
  CHECK_FAILS(sssp_context_create(UINT32_MAX, &context), SSSP_ERR_LIMIT, "4294967295");
  CHECK_FAILS(sssp_context_describe(NULL, NULL), SSSP_ERR_ARGUMENT, "NULL");
  check_setting("SSSP_NUM_THREADS", "many");
  check_setting("SSSP_SIMD", "mmx");
  sssp_context_free(NULL);
  sssp_graph_free(NULL);
}

static void *fail_on_another_thread(void *unused) {
  CHECK(*sssp_last_error() == '\0');
  CHECK_FAILS(sssp_context_create(1, NULL), SSSP_ERR_ARGUMENT, "NULL");
  return unused;
}

static void each_thread_has_its_own_last_error(void) {
  sssp_context *context;
  pthread_t thread;
  CHECK_STATUS(sssp_context_create(123456, &context), SSSP_ERR_LIMIT);
  CHECK(pthread_create(&thread, NULL, fail_on_another_thread, NULL) == 0);
  CHECK(pthread_join(thread, NULL) == 0);
  CHECK(strstr(sssp_last_error(), "123456"));
}

static void a_binding_sets_the_message(void) {
  static char long_text[5000];
  sssp_set_last_error("mine: too short");
  sssp_set_last_error(sssp_last_error() + 6);
  CHECK(strcmp(sssp_last_error(), "too short") == 0);
  sssp_set_last_error(memset(long_text, 'x', sizeof long_text - 1));
  CHECK(strlen(sssp_last_error()) > 1000 && strlen(sssp_last_error()) < sizeof long_text - 1);
  sssp_set_last_error(NULL);
  CHECK(*sssp_last_error() == 0);
}

int main(void) {
  a_binding_sets_the_message();
  for_each_thread_count(senseless_arguments_are_refused);
  for_each_thread_count(types_that_do_not_pair_are_refused);
  for_each_thread_count(stepping_names_a_negative_weight);
  senseless_contexts_are_refused();
  each_thread_has_its_own_last_error();
}
