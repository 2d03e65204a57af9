#include "methods.h"

#include "routes.h"

static sssp_status automatic(const task *task, double unused) {
  (void)unused;
  return sssp_distances(task->graph, task->source, task->distances, task->type, task->options);
}

static sssp_status rho(const task *task, double parameter) {
  uint64_t count = parameter == INFINITY ? UINT64_MAX : (uint64_t)parameter;
  return sssp_rho(task->graph, task->source, count, task->distances, task->type, task->options);
}

static sssp_status delta_star(const task *task, double delta) {
  return sssp_delta_star(task->graph, task->source, delta, task->distances, task->type,
                         task->options);
}

static sssp_status all_at_once(const task *task, double unused) {
  (void)unused;
  return sssp_bellman_ford(task->graph, task->source, task->distances, task->type, task->options);
}

static sssp_graph_info describe(const task *task) {
  sssp_graph_info info = {.struct_size = sizeof info};
  CHECK_OK(sssp_graph_describe(task->graph, &info));
  return info;
}

static sssp_status with_tree(const task *task, double unused) {
  (void)unused;
  sssp_graph_info info = describe(task);
  /* Not allocate(), since some tests make this fail as well. */
  uint64_t *ids = malloc(4 * info.num_vertices * sizeof *ids);
  if (!ids) return SSSP_ERR_MEMORY;
  sssp_query query = query_from(&task->source, 1, task->type);
  sssp_output output = {.struct_size = sizeof output,
                        .distances = task->distances,
                        .parents = ids,
                        .parent_arcs = ids + info.num_vertices,
                        .nearest_sources = ids + 2 * info.num_vertices,
                        .order = ids + 3 * info.num_vertices};
  sssp_status status = sssp_solve(task->graph, &query, &output, task->options);
  if (status == SSSP_OK) status = sssp_verify(task->graph, &query, &output, 0, NULL, task->options);
  free(ids);
  return status;
}

static int32_t scatter_row(void *data, const sssp_row *row) {
  const task *task = data;
  sssp_graph_info info = describe(task);
  sssp_array all = {task->distances, task->type, 0}, some = {row->distances, task->type, 0};
  for (uint64_t v = 0; v < info.num_vertices; v++) set_real(all, v, INFINITY);
  for (uint64_t i = 0; i < row->count; i++) {
    memcpy(element(all, row->vertices[i] - info.index_base), element(some, i), type_size(all.type));
  }
  return 0;
}

static sssp_status in_sparse_rows(const task *task, double batch) {
  const uint64_t twice[] = {task->source, task->source};
  sssp_query query = query_from(twice, 2, task->type);
  query.batch = (sssp_batch)batch;
  sssp_output output = {.struct_size = sizeof output,
                        .row_callback = scatter_row,
                        .row_data = (void *)task,
                        .row_contents = SSSP_ROW_SPARSE};
  return sssp_solve(task->graph, &query, &output, task->options);
}

/* One pair for each vertex; then a few again, each by itself and with its route. */
static sssp_status in_pairs(const task *task, double unused) {
  (void)unused;
  sssp_graph_info info = describe(task);
  uint64_t n = info.num_vertices, *sources = malloc(2 * n * sizeof *sources), length;
  if (!sources) return SSSP_ERR_MEMORY;
  uint64_t *targets = sources + n;
  for (uint64_t v = 0; v < n; v++) sources[v] = task->source, targets[v] = v + info.index_base;
  sssp_status status =
      sssp_pairs(task->graph, sources, targets, n, task->distances, task->type, task->options);
  for (uint64_t v = 0; !status && v < n; v += 1 + n / 3) {
    void *distance = element((sssp_array){task->distances, task->type, 0}, v);
    status = sssp_route(task->graph, task->source, v + info.index_base, distance, task->type,
                        sources, targets, n, &length, task->options);
  }
  free(sources);
  return status;
}

/* All distances, and those of the first vertices again from a table. */
static sssp_status in_table(const task *task, double unused) {
  enum { SIDE = 12 };
  sssp_graph_info info = describe(task);
  uint64_t sources[SIDE], targets[SIDE], side = info.num_vertices < SIDE ? info.num_vertices : SIDE;
  for (uint64_t i = 0; i < side; i++) sources[i] = task->source, targets[i] = i + info.index_base;
  sssp_query query = query_from(sources, side, task->type);
  query.targets = targets, query.num_targets = side, query.batch = SSSP_BATCH_AUTO;
  double table[SIDE * SIDE];
  sssp_output output = {.struct_size = sizeof output, .distances = table};
  sssp_status status = in_pairs(task, unused);
  if (!status) status = sssp_solve(task->graph, &query, &output, task->options);
  if (!status) memcpy(task->distances, table, side * type_size(task->type));
  return status;
}

typedef sssp_status maker(const sssp_graph *, const sssp_options *, sssp_graph **);

/* Runs `solve` on what `first` and then `second`, unless it is NULL, make of the graph. */
static sssp_status after(maker *first, maker *second, sssp_status (*solve)(const task *, double),
                         task task) {
  sssp_graph *made;
  sssp_status status = first(task.graph, task.options, &made);
  if (status != SSSP_OK) return status;
  task.graph = made;
  status = second ? after(second, NULL, solve, task) : solve(&task, 0);
  sssp_graph_free(made);
  return status;
}

static sssp_status when_prepared(const task *task, double unused) {
  (void)unused;
  return after(sssp_graph_prepare, NULL, automatic, *task);
}

static sssp_status when_saved_for_routes(const task *task, double unused) {
  (void)unused;
  return after(sssp_graph_prepare_routes, reopen, in_table, *task);
}

static sssp_status when_reversed_twice(const task *task, double unused) {
  (void)unused;
  return after(sssp_graph_reverse, sssp_graph_reverse, automatic, *task);
}

static sssp_status with_potentials(const task *task, double unused) {
  (void)unused;
  void *zeros = calloc(describe(task).num_vertices, type_size(task->type));
  if (!zeros) return SSSP_ERR_MEMORY;
  sssp_query query = query_from(&task->source, 1, task->type);
  query.potentials = zeros;
  sssp_output output = {.struct_size = sizeof output, .distances = task->distances};
  sssp_status status = sssp_solve(task->graph, &query, &output, task->options);
  free(zeros);
  return status;
}

/* A second graph of the same weights, which then takes them again: one, and all. */
static sssp_status reweight(const sssp_graph *graph, const sssp_options *options,
                            sssp_graph **made) {
  sssp_csr csr = {.struct_size = sizeof csr};
  CHECK_OK(sssp_graph_csr(graph, &csr));
  uint64_t first = csr.index_base, count = csr.num_edges > 0;
  sssp_status status = sssp_graph_with_weights(graph, &csr.weights, options, made);
  if (!status) status = sssp_graph_update_weights(*made, &csr.weights, &first, count, options);
  if (!status) status = sssp_graph_update_weights(*made, &csr.weights, NULL, 0, options);
  if (status) sssp_graph_free(*made);
  return status;
}

static sssp_status when_updated(const task *task, double unused) {
  (void)unused;
  return after(reweight, NULL, automatic, *task);
}

static sssp_status for_topology(const sssp_graph *graph, const sssp_options *options,
                                sssp_graph **made) {
  sssp_graph *prepared, *opened = NULL;
  sssp_csr csr = {.struct_size = sizeof csr};
  CHECK_OK(sssp_graph_csr(graph, &csr));
  uint64_t first = csr.index_base, count = csr.num_edges > 0;
  sssp_status status = sssp_graph_prepare_topology(graph, options, &prepared);
  if (!status) status = reopen(prepared, options, &opened);
  if (!status) status = sssp_graph_update_weights(opened, &csr.weights, &first, count, options);
  if (!status) status = sssp_graph_with_weights(opened, &csr.weights, options, made);
  sssp_graph_free(prepared);
  sssp_graph_free(opened);
  return status;
}

static sssp_status when_customized(const task *task, double unused) {
  (void)unused;
  return after(for_topology, NULL, in_table, *task);
}

/* Sends 1 from the source to each vertex, many times over, and checks what does not arrive. */
static sssp_status with_flows(const task *task, double ties) {
  enum { TIMES = 24 };
  sssp_graph_info info = describe(task);
  uint64_t sources[TIMES], unreached = 0;
  for (int i = 0; i < TIMES; i++) sources[i] = task->source;
  sssp_demand demand = {sizeof demand, sources, TIMES, .ties = (sssp_ties)ties};
  double unrouted, *flows = malloc((info.num_edges + info.num_vertices) * sizeof *flows);
  if (!flows) return SSSP_ERR_MEMORY;
  sssp_status status = automatic(task, 0);
  if (!status)
    status =
        sssp_flows(task->graph, &demand, flows, flows + info.num_edges, &unrouted, task->options);
  free(flows);
  /* The graph may have a cycle of no length. */
  if (status) return status == SSSP_ERR_WEIGHT && ties ? SSSP_OK : status;
  for (uint64_t v = 0; v < info.num_vertices; v++)
    unreached += distance_at(task->distances, task->type, v) == INFINITY;
  CHECK_EQUAL(unrouted, TIMES * unreached);
  return status;
}

static sssp_status with_swept_flows(const task *task, double unused) {
  (void)unused;
  return after(sssp_graph_prepare_topology, NULL, with_flows, *task);
}

/* Only the first route's distance is kept. */
static int32_t keep_first(void *data, const void *distance, const uint64_t *vertices,
                          const uint64_t *arcs, uint64_t length) {
  (void)vertices, (void)arcs, (void)length;
  sssp_array *place = data;
  if (place->data) memcpy(element(*place, 0), distance, type_size(place->type));
  place->data = NULL;
  return 0;
}

/* All distances, and that of the last vertex again from its routes. */
static sssp_status with_k_routes(const task *task, double unused) {
  sssp_graph_info info = describe(task);
  uint64_t last = info.num_vertices - 1;
  sssp_array place = {element((sssp_array){task->distances, task->type, 0}, last), task->type, 0};
  sssp_status status = automatic(task, unused);
  if (status) return status;
  set_real(place, 0, INFINITY);
  status = sssp_k_routes(task->graph, task->source, last + info.index_base, 3, task->type,
                         keep_first, &place, task->options);
  /* A later route may be too long. */
  return status == SSSP_ERR_OVERFLOW && !place.data ? SSSP_OK : status;
}

static sssp_status by_algorithm(const task *task, double algorithm) {
  sssp_query query = query_from(&task->source, 1, task->type);
  query.algorithm = (sssp_algorithm)algorithm;
  if (algorithm >= SSSP_ALGORITHM_RADIUS) query.rho = 2;
  sssp_output output = {.struct_size = sizeof output, .distances = task->distances};
  return sssp_solve(task->graph, &query, &output, task->options);
}

/* Searches on one of the paper's queues, then has one of that kind hold the answer. */
static sssp_status on_queue(const task *given, double kind) {
  sssp_options options = {.struct_size = sizeof options};
  if (given->options) options = *given->options;
  options.queue = (sssp_labpq_kind)kind;
  task task = *given;
  task.options = &options;
  uint64_t n = describe(given).num_vertices, count = n;
  uint32_t *ids = malloc(n * sizeof *ids);
  sssp_labpq *queue = NULL;
  sssp_status status = ids ? rho(&task, SSSP_AUTO) : SSSP_ERR_MEMORY;
  if (!status)
    status = sssp_labpq_create(options.queue, n, task.distances, task.type, &options, &queue);
  for (uint64_t id = 0; !status && id < n; id++) status = sssp_labpq_update(queue, id);
  if (!status) status = sssp_labpq_extract(queue, NULL, ids, n, &count);
  if (!status) CHECK_EQUAL(count, n);
  sssp_labpq_free(queue);
  free(ids);
  return status;
}

const method STEPPING_METHODS[] = {
    {"sssp_distances", automatic, 0, false},
    {"sssp_rho, automatic", rho, SSSP_AUTO, false},
    {"sssp_rho, 1", rho, 1, false},
    {"sssp_rho, 300", rho, 300, false},
    {"sssp_rho, the greatest", rho, INFINITY, false},
    {"sssp_delta_star, automatic", delta_star, SSSP_AUTO, false},
    {"sssp_delta_star, the least", delta_star, 0x1p-1074, false},
    {"sssp_delta_star, 1", delta_star, 1, false},
    {"sssp_delta_star, 37.5", delta_star, 37.5, false},
    {"sssp_delta_star, infinity", delta_star, INFINITY, false},
    {"sssp_bellman_ford", all_at_once, 0, false},
    {0},
};

const method EVERY_CALL[] = {
    {"sssp_distances", automatic, 0, false},
    {"sssp_rho", rho, SSSP_AUTO, false},
    {"sssp_delta_star", delta_star, SSSP_AUTO, false},
    {"sssp_bellman_ford", all_at_once, 0, false},
    {"sssp_solve with parents, and sssp_verify", with_tree, 0, false},
    {"sssp_solve, a batch of sparse rows", in_sparse_rows, SSSP_BATCH_ACROSS, false},
    {"delta-stepping", by_algorithm, SSSP_ALGORITHM_DELTA, false},
    {"Dijkstra's algorithm", by_algorithm, SSSP_ALGORITHM_DIJKSTRA, false},
    {"Radius-stepping", by_algorithm, SSSP_ALGORITHM_RADIUS, false},
    {"Shi-Spencer", by_algorithm, SSSP_ALGORITHM_SHI_SPENCER, false},
    {"the tree", on_queue, SSSP_LABPQ_TREE, false},
    {"the array", on_queue, SSSP_LABPQ_ARRAY, false},
    {"sssp_graph_prepare", when_prepared, 0, true},
    {"sssp_pairs and sssp_route", in_pairs, 0, false},
    {"sssp_graph_prepare_routes, sssp_graph_save and a table", when_saved_for_routes, 0, true},
    {"sssp_graph_reverse", when_reversed_twice, 0, false},
    {"potentials", with_potentials, 0, false},
    {"sssp_graph_with_weights and sssp_graph_update_weights", when_updated, 0, false},
    {"sssp_graph_prepare_topology, new weights and a table", when_customized, 0, true},
    {"sssp_flows", with_flows, SSSP_TIES_ONE, false},
    {"sssp_flows, split", with_flows, SSSP_TIES_SPLIT, false},
    {"sssp_flows, prepared", with_swept_flows, 0, true},
    {"sssp_k_routes", with_k_routes, 0, false},
    {0},
};

sssp_status solve_by(const method *method, task task) {
  return method->solve(&task, method->parameter);
}

sssp_status check_methods(const char *name, const method *methods, const sssp_csr *csr,
                          sssp_type type, const sssp_options *options) {
  uint64_t count = csr->num_vertices;
  void *expected = allocate(count, type_size(type)), *actual = allocate(count, type_size(type));
  sssp_status status = dijkstra(csr, csr->index_base, expected, type);
  describe_case("%s", name);
  sssp_graph *graph = graph_of(csr, options);
  FOR_EACH_METHOD(method, methods) {
    describe_case("%s, %s to %s, by %s", name, type_name(csr->weights.type), type_name(type),
                  method->name);
    memset(actual, 0x5a, count * type_size(type));
    CHECK_STATUS(solve_by(method, (task){graph, csr->index_base, actual, type, options}), status);
    if (status == SSSP_OK) CHECK_DISTANCES(actual, expected, count, type);
  }
  sssp_graph_free(graph);
  free(actual);
  free(expected);
  return status;
}
