/* The queries that the fuzzer draws, and the forms in which it asks for their answers. */

#include "draw.h"
#include "judge.h"

enum { MOST_LISTED = 4, MOST_ROWS = 64 };

/* A query, with the arrays that it points to and room for its answers. */
typedef struct trial {
  const sssp_csr *csr;
  const sssp_graph *graph;
  const sssp_options *options;
  sssp_query query;
  uint64_t sources[MOST_ROWS], targets[MOST_LISTED];
  void *starts, *cutoff, *expected, *actual;
} trial;

/* Any threshold must do, even one that is no number or lies below every key. */
static double any_threshold(void *data, sssp_labpq *queue) {
  static const double thresholds[] = {-1, 0, 40, 1e7, INFINITY, NAN};
  uint64_t size;
  (void)data;
  CHECK_OK(sssp_labpq_size(queue, &size));
  CHECK(size > 0);
  return thresholds[size % COUNT(thresholds)];
}

static void draw_switches(sssp_options *options) {
  options->queue = below(SSSP_LABPQ_ARRAY + 1);
  options->sampled_threshold = below(SSSP_OFF + 1);
  options->bidirectional = below(SSSP_OFF + 1);
  options->local_search = below(SSSP_OFF + 1);
}

static void draw_algorithm(sssp_query *query) {
  static const sssp_policy policy = {.struct_size = sizeof policy, .threshold = any_threshold};
  static const uint64_t rhos[] = {SSSP_AUTO, 1, 2, 7, 64, 5000, UINT64_MAX};
  static const double deltas[] = {SSSP_AUTO, 0x1p-1074, 1e-30, 0.3, 1, 50, 1e6, 1e30, INFINITY};
  query->algorithm = below(1 + (one_in(2) ? SSSP_ALGORITHM_BELLMAN_FORD : SSSP_ALGORITHM_CUSTOM));
  if (query->algorithm == SSSP_ALGORITHM_CUSTOM) query->policy = &policy;
  /* Radii and shortcuts cost a search of rho vertices from each vertex. */
  query->rho = query->algorithm > SSSP_ALGORITHM_DELTA ? 1 + below(8) : ONE_OF(rhos);
  query->delta = ONE_OF(deltas);
}

/* Often a vertex's own distance, since a tie with the cutoff is the hard case. */
static void draw_cutoff(trial *trial) {
  sssp_type type = trial->query.distance_type;
  judge_query(trial->csr, &trial->query, trial->expected);
  uint64_t v = below(trial->csr->num_vertices);
  memcpy(trial->cutoff, element((sssp_array){trial->expected, type, 0}, v), type_size(type));
  if (one_in(3) || distance_at(trial->cutoff, type, 0) == INFINITY) {
    set_real((sssp_array){trial->cutoff, type, 0}, 0, below(200));
  }
  trial->query.cutoff = trial->cutoff;
}

static void draw_targets(sssp_query *query) {
  query->num_targets = 1 + below(MOST_LISTED);
  query->nearest_targets = one_in(2) ? below(MOST_LISTED + 2) : 0;
}

static void draw_query(trial *trial) {
  sssp_query *query = &trial->query;
  for (int i = 0; i < MOST_LISTED; i++) {
    trial->sources[i] = trial->csr->index_base + below(trial->csr->num_vertices);
    trial->targets[i] = trial->csr->index_base + below(trial->csr->num_vertices);
    set_real((sssp_array){trial->starts, query->distance_type, 0}, i, below(50));
  }
  draw_algorithm(query);
  query->sources = trial->sources;
  query->targets = trial->targets;
  query->num_sources = one_in(3) ? 1 + below(MOST_LISTED) : 1;
  if (one_in(8)) query->source_distances = trial->starts;
  if (has_negative_weight(trial->csr)) return;
  if (one_in(4)) draw_cutoff(trial);
  if (one_in(4)) draw_targets(query);
}

static bool answers(const trial *trial, const sssp_output *output, sssp_status expected) {
  CHECK_STATUS(sssp_solve(trial->graph, &trial->query, output, trial->options), expected);
  return expected == SSSP_OK;
}

/* The checker cannot prove that a target is out of reach if it lies past distances that overflow.
 */
static bool can_verify(const trial *trial) {
  sssp_query whole = trial->query;
  whole.num_targets = whole.nearest_targets = 0;
  return trial->query.num_targets == 0 || judge_query(trial->csr, &whole, trial->actual) == SSSP_OK;
}

static void ask_dense(trial *trial, sssp_status status) {
  uint64_t n = trial->csr->num_vertices;
  sssp_output whole = whole_output(n);
  if (one_in(2)) whole.order = allocate(n, sizeof *whole.order);
  sssp_output plain = {.struct_size = sizeof plain, .distances = whole.distances};
  const sssp_output *output = one_in(3) ? &whole : &plain;
  if (answers(trial, output, status)) {
    CHECK_DISTANCES(output->distances, trial->expected, n, trial->query.distance_type);
    if (output->parents) judge_tree(trial->csr, &trial->query, output);
    if (one_in(2) && can_verify(trial)) {
      CHECK_OK(sssp_verify(trial->graph, &trial->query, output, 0, NULL, trial->options));
    }
  }
  output_free(&whole);
}

static void ask_sparse(trial *trial) {
  uint64_t n = trial->csr->num_vertices, count, reached = 0, entry = 0;
  sssp_type type = trial->query.distance_type;
  sssp_status status = judge_query(trial->csr, &trial->query, trial->expected);
  for (uint64_t v = 0; v < n; v++) reached += distance_at(trial->expected, type, v) < INFINITY;
  sssp_output output = {.struct_size = sizeof output, .distances = trial->actual, .count = &count};
  output.capacity = one_in(4) ? below(n + 1) : reached;
  output.vertices = allocate(output.capacity, sizeof(uint64_t));
  if (status == SSSP_OK && output.capacity < reached) status = SSSP_ERR_BUFFER;
  bool whole = answers(trial, &output, status);
  if (status != SSSP_ERR_OVERFLOW) CHECK_EQUAL(count, reached);
  for (uint64_t v = 0; whole && v < n; v++) {
    if (distance_at(trial->expected, type, v) == INFINITY) continue;
    CHECK_EQUAL(output.vertices[entry], v + trial->csr->index_base);
    CHECK_EQUAL(rank_at(trial->actual, type, entry++), rank_at(trial->expected, type, v));
  }
  free(output.vertices);
}

static void ask_batch(trial *trial) {
  sssp_query *query = &trial->query;
  sssp_type type = query->distance_type;
  query->source_distances = NULL;
  query->batch = SSSP_BATCH_AUTO + below(3);
  /* Only many whole rows, by the default, share their work. */
  if (one_in(trial->csr->num_vertices > TINY ? 1 : 3)) {
    *query = (sssp_query){.struct_size = sizeof *query,
                          .distance_type = type,
                          .batch = SSSP_BATCH_AUTO,
                          .sources = trial->sources,
                          .num_sources = 1 + below(MOST_ROWS)};
    for (int i = 0; i < MOST_ROWS; i++) {
      trial->sources[i] = trial->csr->index_base + below(trial->csr->num_vertices);
    }
  }
  sssp_output output = {.struct_size = sizeof output, .distances = trial->actual};
  sssp_status status = sssp_solve(trial->graph, query, &output, trial->options), wanted = SSSP_OK;
  uint64_t columns = query->num_targets ? query->num_targets : trial->csr->num_vertices;
  for (uint64_t row = 0; row < query->num_sources; row++) {
    sssp_query alone = *query;
    alone.sources += row;
    alone.num_sources = 1;
    if (judge_query(trial->csr, &alone, trial->expected) != SSSP_OK) wanted = SSSP_ERR_OVERFLOW;
    for (uint64_t column = 0; status == SSSP_OK && column < columns; column++) {
      uint64_t v = query->num_targets ? query->targets[column] - trial->csr->index_base : column;
      CHECK_EQUAL(rank_at(trial->actual, type, row * columns + column),
                  rank_at(trial->expected, type, v));
    }
  }
  CHECK_STATUS(status, wanted);
}

/* A batch with negative weights, which may be reweighted. It fails as its first row to fail does.
 */
static void ask_signed_batch(trial *trial) {
  sssp_query *query = &trial->query;
  sssp_type type = query->distance_type;
  uint64_t n = trial->csr->num_vertices;
  *query = (sssp_query){.struct_size = sizeof *query,
                        .distance_type = type,
                        .batch = SSSP_BATCH_AUTO,
                        .sources = trial->sources,
                        .num_sources = MOST_LISTED};
  sssp_output output = {.struct_size = sizeof output, .distances = trial->actual};
  sssp_status status = sssp_solve(trial->graph, query, &output, trial->options), wanted = SSSP_OK;
  for (uint64_t row = 0; row < MOST_LISTED && wanted == SSSP_OK; row++) {
    sssp_query alone = *query;
    alone.sources += row;
    alone.num_sources = 1;
    wanted = judge_signed(trial->csr, &alone, trial->expected);
    if (status != SSSP_OK || wanted != SSSP_OK) continue;
    CHECK_DISTANCES((char *)trial->actual + row * n * type_size(type), trial->expected, n, type);
  }
  CHECK_STATUS(status, wanted);
}

static void ask_signed(trial *trial) {
  sssp_query *query = &trial->query;
  if (!is_signed(query->distance_type) || one_in(2)) {
    query->algorithm = SSSP_ALGORITHM_AUTO;
    query->policy = NULL;
  }
  if (query->algorithm != SSSP_ALGORITHM_AUTO && query->algorithm != SSSP_ALGORITHM_BELLMAN_FORD) {
    ask_dense(trial, SSSP_ERR_WEIGHT);
  } else if (!is_signed(query->distance_type)) {
    ask_dense(trial, SSSP_ERR_ARGUMENT);
  } else if (one_in(3)) {
    ask_signed_batch(trial);
  } else {
    ask_dense(trial, judge_signed(trial->csr, query, trial->expected));
  }
}

static void ask_nonsense(trial *trial) {
  sssp_query *query = &trial->query;
  uint64_t end = trial->csr->num_vertices + trial->csr->index_base;
  const uint64_t strays[] = {end, trial->csr->index_base - 1, (1ull << 32) + end - 1};
  switch (below(7)) {
    case 0: trial->sources[below(query->num_sources)] = ONE_OF(strays); break;
    case 1: trial->targets[0] = ONE_OF(strays), query->num_targets = 1; break;
    case 2: query->sources = NULL; break;
    case 3: query->distance_type = one_in(2) ? 0 : SSSP_F64 + 1; break;
    case 4: query->algorithm = one_in(2) ? -1 : 1000; break;
    case 5: query->struct_size = below(sizeof(size_t) + 1); break;
    default: query->batch = -1;
  }
  sssp_output output = {.struct_size = sizeof output, .distances = trial->actual};
  size_t bytes = trial->csr->num_vertices * sizeof(uint64_t);
  memcpy(trial->expected, trial->actual, bytes);
  answers(trial, &output, SSSP_ERR_ARGUMENT);
  CHECK(memcmp(trial->expected, trial->actual, bytes) == 0);
}

static int32_t cancel(void *data, uint64_t done, uint64_t total) {
  CHECK(done <= total);
  return --*(int *)data < 0;
}

/* The answer matters less than the state that the context is left in, for the calls that follow. */
static void ask_and_cancel(trial *trial) {
  int reports_left = below(one_in(2) ? 2 : 30);
  sssp_options options = *trial->options;
  options.progress = cancel;
  options.progress_data = &reports_left;
  sssp_output output = {.struct_size = sizeof output, .distances = trial->actual};
  sssp_status status = sssp_solve(trial->graph, &trial->query, &output, &options);
  sssp_status uncancelled = judge_query(trial->csr, &trial->query, trial->expected);
  CHECK_STATUS(status, reports_left < 0 ? SSSP_ERR_CANCELLED : uncancelled);
}

/* `options` are drawn too, and must outlive it. */
static trial *draw_trial(const sssp_csr *csr, const sssp_graph *graph, sssp_type type,
                         sssp_options *options) {
  if (one_in(3) && !has_negative_weight(csr)) draw_switches(options);
  if (one_in(8) && has_negative_weight(csr)) options->local_search = SSSP_ON;
  uint64_t room = csr->num_vertices + MOST_LISTED;
  trial *made = allocate(1, sizeof *made);
  *made = (trial){.csr = csr,
                  .graph = graph,
                  .options = options,
                  .query = {.struct_size = sizeof(sssp_query), .distance_type = type},
                  .starts = allocate(MOST_LISTED, sizeof(uint64_t)),
                  .cutoff = allocate(1, sizeof(uint64_t)),
                  .expected = allocate(room, sizeof(uint64_t)),
                  .actual = allocate(MOST_ROWS * room, sizeof(uint64_t))};
  memset(made->actual, 0x5a, MOST_ROWS * room * sizeof(uint64_t));
  draw_query(made);
  return made;
}

static void trial_free(trial *trial) {
  free(trial->starts);
  free(trial->cutoff);
  free(trial->expected);
  free(trial->actual);
  free(trial);
}

static void ask_something(const sssp_csr *csr, const sssp_graph *graph, sssp_type type,
                          sssp_options options) {
  trial *trial = draw_trial(csr, graph, type, &options);
  switch (has_negative_weight(csr)                ? 0
          : csr->num_vertices > TINY && one_in(2) ? 3
                                                  : 1 + below(10)) {
    case 0: ask_signed(trial); break;
    case 1: ask_nonsense(trial); break;
    case 2: ask_and_cancel(trial); break;
    case 3: ask_batch(trial); break;
    case 4: ask_sparse(trial); break;
    default: ask_dense(trial, judge_query(csr, &trial->query, trial->expected));
  }
  trial_free(trial);
}
