/* Arrays that are no graph get a status, and a message that quotes the index and the value. */

#include <math.h>

#include "support/support.h"

static const int32_t OFFSETS[] = {0, 2, 3, 3}, TARGETS[] = {1, 2, 2};
static const double WEIGHTS[] = {1, 5, 2};
static const sssp_csr GOOD = {.struct_size = sizeof GOOD,
                              .num_vertices = 3,
                              .num_edges = 3,
                              .offsets = {OFFSETS, SSSP_I32, 0},
                              .targets = {TARGETS, SSSP_I32, 0},
                              .weights = {WEIGHTS, SSSP_F64, 0}};

#define CHECK_REFUSED(csr, options, status, words) \
  do { \
    sssp_graph *graph = (sssp_graph *)&graph; \
    CHECK_FAILS(sssp_graph_from_csr(csr, options, &graph), status, words); \
    CHECK(graph == NULL); \
  } while (0)

/* The good graph with one field changed. */
#define CHECK_CHANGE(change, status, words) \
  do { \
    sssp_csr csr = GOOD; \
    csr.change; \
    CHECK_REFUSED(&csr, NULL, status, words); \
  } while (0)

static void senseless_fields_are_refused(void) {
  CHECK_REFUSED(NULL, NULL, SSSP_ERR_ARGUMENT, "NULL");
  CHECK_FAILS(sssp_graph_from_csr(&GOOD, NULL, NULL), SSSP_ERR_ARGUMENT, "NULL");
  CHECK_CHANGE(struct_size = 0, SSSP_ERR_ARGUMENT, "struct_size");
  CHECK_CHANGE(struct_size = offsetof(sssp_csr, index_base), SSSP_ERR_ARGUMENT, "struct_size");
  CHECK_CHANGE(offsets.data = NULL, SSSP_ERR_ARGUMENT, "offsets");
  CHECK_CHANGE(targets.data = NULL, SSSP_ERR_ARGUMENT, "targets");
  CHECK_CHANGE(offsets.type = 0, SSSP_ERR_ARGUMENT, "offsets");
  CHECK_CHANGE(offsets.type = SSSP_F32, SSSP_ERR_ARGUMENT, "offsets");
  CHECK_CHANGE(targets.type = SSSP_F32, SSSP_ERR_ARGUMENT, "targets");
  CHECK_CHANGE(targets.type = -1, SSSP_ERR_ARGUMENT, "-1");
  CHECK_CHANGE(weights.type = 0, SSSP_ERR_ARGUMENT, "weights");
  CHECK_CHANGE(weights.type = 77, SSSP_ERR_ARGUMENT, "77");
  CHECK_CHANGE(targets.data = (const char *)TARGETS + 2, SSSP_ERR_ARGUMENT, "align");
  CHECK_CHANGE(weights.data = (const char *)WEIGHTS + 4, SSSP_ERR_ARGUMENT, "align");
  CHECK_CHANGE(targets.stride = 6, SSSP_ERR_ARGUMENT, "6");
  CHECK_CHANGE(weights.stride = 4, SSSP_ERR_ARGUMENT, "4");
  CHECK_CHANGE(index_base = 2, SSSP_ERR_ARGUMENT, "index_base is 2");
  CHECK_CHANGE(index_base = 1, SSSP_ERR_GRAPH, "offsets[0] is 0");
  CHECK_CHANGE(num_edges = 2, SSSP_ERR_GRAPH, "offsets[3] is 3");
  CHECK_CHANGE(num_vertices = UINT32_MAX, SSSP_ERR_LIMIT, "4294967295");
  CHECK_CHANGE(num_vertices = UINT64_MAX, SSSP_ERR_LIMIT, "18446744073709551615");
}

static void check_fault(sssp_csr *csr, sssp_array array, const char *name, uint64_t index,
                        double value, sssp_status status, const sssp_options *options) {
  char words[96];
  int length = snprintf(words, sizeof words, "%s[%llu] is ", name, (unsigned long long)index);
  if (!isnan(value)) snprintf(words + length, sizeof words - length, "%.0f", value);
  describe_case("%s", words);
  double kept = real_at(array, index);
  set_real(array, index, value);
  CHECK_REFUSED(csr, options, status, words);
  set_real(array, index, kept);
}

static void one_fault_among_many_arcs_is_found(const sssp_options *options) {
  static uint64_t state = 1;
  for (sssp_type type = SSSP_F32; type <= SSSP_F64; type++) {
    sssp_csr csr = random_csr((recipe){.num_vertices = 20001}, random_layout(&state, type));
    uint64_t n = csr.num_vertices, m = csr.num_edges;
    double base = csr.index_base;
    const uint64_t arcs[] = {0, random_below(&state, m), m - 1};
    for (size_t i = 0; i < COUNT(arcs); i++) {
      check_fault(&csr, csr.targets, "targets", arcs[i], n + base, SSSP_ERR_GRAPH, options);
      if (base || csr.targets.type == SSSP_I32 || csr.targets.type == SSSP_I64) {
        check_fault(&csr, csr.targets, "targets", arcs[i], base - 1, SSSP_ERR_GRAPH, options);
      }
      check_fault(&csr, csr.weights, "weights", arcs[i], NAN, SSSP_ERR_WEIGHT, options);
      check_fault(&csr, csr.weights, "weights", arcs[i], -INFINITY, SSSP_ERR_WEIGHT, options);
    }
    check_fault(&csr, csr.offsets, "offsets", 0, base + 1, SSSP_ERR_GRAPH, options);
    check_fault(&csr, csr.offsets, "offsets", n / 2, base, SSSP_ERR_GRAPH, options);
    check_fault(&csr, csr.offsets, "offsets", n, m + base + 1, SSSP_ERR_GRAPH, options);
    sssp_graph_free(graph_of(&csr, options));
    csr_free(&csr);
  }
}

static void structs_of_other_releases_are_taken(void) {
  struct {
    sssp_csr csr;
    uint64_t later;
  } longer = {GOOD, 0};
  longer.csr.struct_size = sizeof longer;
  sssp_options shorter;
  memset(&shorter, 0xff, sizeof shorter);
  shorter.struct_size = offsetof(sssp_options, context) + sizeof shorter.context;
  shorter.context = NULL;
  sssp_graph_free(graph_of(&longer.csr, &shorter));

  longer.later = 1;
  CHECK_REFUSED(&longer.csr, NULL, SSSP_ERR_ARGUMENT, "sssp_csr");
  shorter.struct_size = sizeof(size_t);
  CHECK_REFUSED(&GOOD, &shorter, SSSP_ERR_ARGUMENT, "struct_size");
}

int main(void) {
  senseless_fields_are_refused();
  for_each_context(one_fault_among_many_arcs_is_found);
  structs_of_other_releases_are_taken();
}
