/* The thread counts and vector forms that tests are crossed with. */

#include "support.h"

static char description[64];

const char *current_context(void) { return description; }

sssp_options options_with_threads(uint32_t threads) {
  sssp_options options = {.struct_size = sizeof options};
  setenv("SSSP_SHARE_ARCS", "256", 0);
  CHECK_OK(sssp_context_create(threads, &options.context));
  return options;
}

void share_all_work(void) { setenv("SSSP_SHARE_ARCS", "1", 1); }

bool ran_in_parallel(const sssp_statistics *statistics) {
  return statistics->busiest_thread_arcs < statistics->arcs_relaxed;
}

uint32_t threads_of(const sssp_options *options) {
  sssp_context_info info = {.struct_size = sizeof info};
  CHECK_OK(sssp_context_describe(options ? options->context : NULL, &info));
  return info.threads;
}

static int32_t count_report(void *data, uint64_t done, uint64_t total) {
  canceller *self = data;
  CHECK(pthread_equal(pthread_self(), self->caller));
  CHECK(done <= total && self->reports < self->stop_at);
  return ++self->reports == self->stop_at;
}

sssp_options cancelling_at(uint64_t stop_at, canceller *state, const sssp_options *options) {
  *state = (canceller){.caller = pthread_self(), .stop_at = stop_at};
  sssp_options cancelling = *options;
  cancelling.progress = count_report;
  cancelling.progress_data = state;
  return cancelling;
}

/* Returns the vector form that the contexts had. */
static const char *cross_thread_counts(void (*test)(const sssp_options *options)) {
  static const uint32_t counts[] = {1, 2, 16};
  static char form[16];
  for (size_t i = 0; i < COUNT(counts); i++) {
    if (is_light() && counts[i] != 2) continue;
    sssp_options options = options_with_threads(counts[i]);
    sssp_context_info info = {.struct_size = sizeof info};
    CHECK_OK(sssp_context_describe(options.context, &info));
    snprintf(form, sizeof form, "%s", info.vector_form);
    snprintf(description, sizeof description, "%u threads, %s", info.threads, form);
    test(&options);
    sssp_context_free(options.context);
  }
  description[0] = '\0';
  return form;
}

void for_each_thread_count(void (*test)(const sssp_options *options)) { cross_thread_counts(test); }

void for_each_context(void (*test)(const sssp_options *options)) {
  const char *given = getenv("SSSP_SIMD");
  char *kept = strdup(given ? given : "");
  for (const char *form = cross_thread_counts(test);
       !is_light() && strcmp(form, "portable") != 0;) {
    const char *lower = strcmp(form, "avx512") == 0 ? "avx2" : "portable";
    setenv("SSSP_SIMD", lower, 1);
    form = cross_thread_counts(test);
    CHECK(strcmp(form, lower) == 0);
  }
  setenv("SSSP_SIMD", kept, 1);
  free(kept);
}
