/* Every kind of query reports on the calling thread, can be cancelled, and leaves all usable. */

#include "support/answers.h"

enum { N = 3000, SOURCES = 4 };
typedef enum kind { TREE, SPARSE, NEGATIVE, ACROSS, WITHIN, VERIFY, NUM_KINDS } kind;

static sssp_status call(kind kind, fixture on, const sssp_output *output,
                        const sssp_options *options) {
  static const uint64_t sources[SOURCES] = {0, 1, 2, 3};
  static const int32_t starts[SOURCES] = {-5};
  sssp_query query = query_from(sources, SOURCES, SSSP_I32);
  sssp_output used = *output;
  query.source_distances = kind == NEGATIVE ? starts : NULL;
  query.batch = kind == ACROSS ? SSSP_BATCH_ACROSS : kind == WITHIN ? SSSP_BATCH_WITHIN : 0;
  if (query.batch) used.nearest_sources = NULL;
  if (kind == VERIFY) return sssp_verify(on.graph, &query, output, 0, NULL, options);
  return sssp_solve(on.graph, &query, &used, options);
}

static void a_cancelled_call_leaves_everything_usable(const sssp_options *plain) {
  fixture on = fixture_of(random_csr((recipe){.num_vertices = N}, (layout){0}), plain);
  for (kind kind = 0; kind < NUM_KINDS; kind++) {
    describe_case("kind %d", kind);
    sssp_output (*make)(uint64_t) = kind == SPARSE ? sparse_output : whole_output;
    sssp_output expected = make(SOURCES * N), actual = make(SOURCES * N);
    CHECK_OK(call(kind == VERIFY ? TREE : kind, on, &expected, plain));
    const sssp_output *output = kind == VERIFY ? &expected : &actual;
    uint64_t stop_at = 1;
    for (sssp_status status = SSSP_ERR_CANCELLED; status != SSSP_OK; stop_at += 1 + stop_at / 2) {
      canceller state;
      sssp_options options = cancelling_at(stop_at, &state, plain);
      status = call(kind, on, output, &options);
      CHECK_STATUS(status, state.reports == stop_at ? SSSP_ERR_CANCELLED : SSSP_OK);
      CHECK_OK(call(kind, on, output, plain));
      if (kind != VERIFY) check_same_output(&actual, &expected, SOURCES * N, SSSP_I32);
    }
    CHECK(stop_at > 4); /* so that later reports than the first have cancelled */
    output_free(&expected);
    output_free(&actual);
  }
  fixture_free(&on);
}

static int32_t count_row(void *data, const sssp_row *row) {
  *(uint64_t *)data = row->index + 1;
  return 0;
}

static void a_batch_stops_at_the_next_report(const sssp_options *plain) {
  fixture on = fixture_of(random_csr((recipe){.num_vertices = 50}, (layout){0}), plain);
  uint64_t sources[1000] = {0}, rows;
  sssp_query query = query_from(sources, COUNT(sources), SSSP_U32);
  sssp_output output = {.struct_size = sizeof output, .row_callback = count_row, .row_data = &rows};
  for (query.batch = SSSP_BATCH_ACROSS; query.batch <= SSSP_BATCH_WITHIN; query.batch++) {
    canceller state;
    sssp_options options = cancelling_at(3, &state, plain);
    rows = 0;
    CHECK_STATUS(sssp_solve(on.graph, &query, &output, &options), SSSP_ERR_CANCELLED);
    CHECK(rows <= 2);
  }
  fixture_free(&on);
}

int main(void) {
  for_each_thread_count(a_cancelled_call_leaves_everything_usable);
  for_each_thread_count(a_batch_stops_at_the_next_report);
}
