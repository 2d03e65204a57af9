#include "routes.h"

#include <float.h>
#include <stdatomic.h>
#include <unistd.h>

static uint64_t first_arc(const sssp_csr *csr, uint64_t vertex) {
  return integer_at(csr->offsets, vertex) - csr->index_base;
}

static bool *reachable_from(const sssp_csr *csr, uint64_t source) {
  bool *reached = allocate(csr->num_vertices, sizeof *reached);
  uint64_t *stack = allocate(csr->num_vertices, sizeof *stack), size = 1;
  reached[ *stack = source - csr->index_base] = true;
  while (size > 0) {
    uint64_t tail = stack[--size];
    for (uint64_t arc = first_arc(csr, tail); arc < first_arc(csr, tail + 1); arc++) {
      uint64_t head = integer_at(csr->targets, arc) - csr->index_base;
      if (!reached[head] && weight_of(csr, arc) < INFINITY) reached[stack[size++] = head] = true;
    }
  }
  free(stack);
  return reached;
}

/* Writes the distance to each target, and returns the status that asking for those deserves. */
static sssp_status judge(router router, uint64_t source, const uint64_t *targets, uint64_t count,
                         void *distances) {
  const sssp_csr *csr = router.csr;
  sssp_array all = {allocate(csr->num_vertices, sizeof(uint64_t)), router.type, 0};
  sssp_status status = SSSP_OK;
  bool *reached = NULL;
  if (has_negative_weight(csr)) {
    sssp_query query = query_from(&source, 1, router.type);
    double *found = bellman_ford(csr, &query);
    if (!found) status = SSSP_ERR_NEGATIVE_CYCLE;
    for (uint64_t v = 0; found && v < csr->num_vertices; v++) set_real(all, v, found[v]);
    free(found);
  } else if (dijkstra(csr, source, element(all, 0), router.type) != SSSP_OK) {
    reached = reachable_from(csr, source);
  }
  for (uint64_t i = 0; i < count; i++) {
    uint64_t v = targets[i] - csr->index_base;
    memcpy(element((sssp_array){distances, all.type, 0}, i), element(all, v), type_size(all.type));
    if (reached && reached[v] && distance_at(all.data, all.type, v) == INFINITY) {
      status = SSSP_ERR_OVERFLOW;
    }
  }
  free(reached);
  free(element(all, 0));
  return status;
}

static void compare(router router, const void *actual, const void *expected, uint64_t count) {
  if (!router.rounds || !type_is_float(router.type)) {
    CHECK_DISTANCES(actual, expected, count, router.type);
    return;
  }
  double bound = router.csr->num_vertices * (router.type == SSSP_F32 ? FLT_EPSILON : DBL_EPSILON);
  for (uint64_t i = 0; i < count; i++) {
    double found = distance_at(actual, router.type, i), due = distance_at(expected, router.type, i);
    if (found != due && !(due < INFINITY && fabs(found - due) <= bound * fabs(due))) {
      FAIL("distance %zu is %a, and should be %a", (size_t)i, found, due);
    }
  }
}

/* Judges `rows` rows, each of `width` targets that start `step` after those of the row before. */
static sssp_status judge_rows(router router, const uint64_t *sources, uint64_t rows,
                              const uint64_t *targets, uint64_t width, uint64_t step,
                              sssp_status found, void *actual) {
  sssp_array expected = {allocate(rows * width, sizeof(uint64_t)), router.type, 0};
  sssp_status status = SSSP_OK;
  for (uint64_t row = 0; row < rows && status == SSSP_OK; row++) {
    status =
        judge(router, sources[row], targets + row * step, width, element(expected, row * width));
  }
  CHECK_STATUS(found, status);
  if (status == SSSP_OK) compare(router, actual, expected.data, rows * width);
  free(element(expected, 0));
  free(actual);
  return status;
}

sssp_status check_pairs(router router, const uint64_t *sources, const uint64_t *targets,
                        uint64_t count) {
  void *actual = allocate(count, type_size(router.type));
  sssp_status found =
      sssp_pairs(router.graph, sources, targets, count, actual, router.type, router.options);
  return judge_rows(router, sources, count, targets, 1, 1, found, actual);
}

sssp_status check_table(router router, const uint64_t *sources, uint64_t num_sources,
                        const uint64_t *targets, uint64_t num_targets) {
  sssp_query query = query_from(sources, num_sources, router.type);
  query.targets = targets, query.num_targets = num_targets, query.batch = SSSP_BATCH_AUTO;
  void *actual = allocate(num_sources * num_targets, type_size(router.type));
  sssp_output output = {.struct_size = sizeof output, .distances = actual};
  sssp_status found = sssp_solve(router.graph, &query, &output, router.options);
  return judge_rows(router, sources, num_sources, targets, num_targets, 0, found, actual);
}

/* Adds the weight of an arc to one distance, in its type. */
static void add_weight(const sssp_csr *csr, uint64_t arc, sssp_array sum) {
  if (sum.type == SSSP_F32) {
    set_real(sum, 0, (float)real_at(sum, 0) + (float)weight_of(csr, arc));
  } else if (sum.type == SSSP_F64) {
    set_real(sum, 0, real_at(sum, 0) + weight_of(csr, arc));
  } else {
    set_integer(sum, 0,
                integer_at(sum, 0) + (csr->weights.data ? integer_at(csr->weights, arc) : 1));
  }
}

static void check_arc(const sssp_csr *csr, uint64_t id, uint64_t tail, uint64_t head) {
  uint64_t arc = id - csr->index_base, row = tail - csr->index_base;
  CHECK(row < csr->num_vertices && first_arc(csr, row) <= arc && arc < first_arc(csr, row + 1));
  CHECK_EQUAL(integer_at(csr->targets, arc), head);
}

sssp_status check_route(router router, uint64_t source, uint64_t target, uint64_t *signature) {
  const sssp_csr *csr = router.csr;
  uint64_t n = csr->num_vertices, length, hash = 0;
  uint64_t *vertices = allocate(n, sizeof *vertices), *arcs = allocate(n - 1, sizeof *arcs);
  void *actual = allocate(1, sizeof(uint64_t)), *sum = allocate(1, sizeof(uint64_t));
  void *expected = allocate(1, sizeof(uint64_t));
  bool *met = allocate(n, sizeof *met);
  sssp_status status = judge(router, source, &target, 1, expected);
  CHECK_STATUS(sssp_route(router.graph, source, target, actual, router.type, vertices, arcs, n,
                          &length, router.options),
               status);
  if (status == SSSP_OK) {
    compare(router, actual, expected, 1);
    CHECK_EQUAL(length == 0, distance_at(expected, router.type, 0) == INFINITY);
    for (uint64_t i = 0; i + 1 < length; i++) {
      check_arc(csr, arcs[i], vertices[i], vertices[i + 1]);
      CHECK(!met[vertices[i] - csr->index_base] && vertices[i] != target);
      met[vertices[i] - csr->index_base] = true;
      add_weight(csr, arcs[i] - csr->index_base, (sssp_array){sum, router.type, 0});
      hash = 31 * hash + arcs[i];
    }
    if (length > 0) CHECK(vertices[0] == source && vertices[length - 1] == target);
    if (length > 0) compare(router, sum, expected, 1);
  }
  if (signature) *signature = hash;
  void *blocks[] = {vertices, arcs, actual, sum, expected, met};
  for (size_t i = 0; i < COUNT(blocks); i++) free(blocks[i]);
  return status;
}

void check_reversed(router router, uint64_t target) {
  const sssp_csr *csr = router.csr;
  uint64_t n = csr->num_vertices, base = csr->index_base;
  sssp_graph *reversed;
  CHECK_OK(sssp_graph_reverse(router.graph, router.options, &reversed));
  sssp_query query = query_from(&target, 1, router.type);
  sssp_output output = whole_output(n);
  sssp_status status = sssp_solve(reversed, &query, &output, router.options);
  CHECK(status == SSSP_OK || status == SSSP_ERR_OVERFLOW || status == SSSP_ERR_NEGATIVE_CYCLE);
  /* Floats are summed from the other end. */
  router.rounds = true;
  void *expected = allocate(1, sizeof(uint64_t));
  for (uint64_t v = 0; status == SSSP_OK && v < n; v++) {
    if (output.parent_arcs[v] != SSSP_NONE) {
      check_arc(csr, output.parent_arcs[v], v + base, output.parents[v]);
    }
    if (v % (1 + n / 8) == 0 && judge(router, v + base, &target, 1, expected) == SSSP_OK) {
      compare(router, element((sssp_array){output.distances, router.type, 0}, v), expected, 1);
    }
  }
  free(expected);
  output_free(&output);
  sssp_graph_free(reversed);
}

void scratch_path(char *path, size_t size) {
  static atomic_uint made;
  const char *folder = getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp";
  snprintf(path, size, "%s/saved-%ld-%u.sssp", folder, (long)getpid(), made++);
}

sssp_status reopen(const sssp_graph *graph, const sssp_options *options, sssp_graph **opened) {
  char path[4096];
  scratch_path(path, sizeof path);
  *opened = NULL;
  sssp_status status = sssp_graph_save(graph, path, options);
  if (status != SSSP_OK) return status;
  status = sssp_graph_from_file(path, NULL, options, opened, NULL);
  CHECK(unlink(path) == 0);
  return status;
}
