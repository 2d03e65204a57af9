/* The library's threads come and go with a context, and the host's may share everything. */

#include <pthread.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

#include "support/methods.h"
#include "support/process.h"

enum { VERTICES = 8000, HOST_THREADS = 8 };
static sssp_csr csr;

static void one_thread_means_no_pool(void) {
  sssp_options options = options_with_threads(1);
  check_methods("alone", EVERY_CALL, &csr, SSSP_U32, &options);
  CHECK_EQUAL(process_status("Threads"), 1);
  sssp_context_free(options.context);
}

static double cpu_seconds(void) {
  struct timespec time;
  CHECK(clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time) == 0);
  return time.tv_sec + time.tv_nsec * 1e-9;
}

/* Workers linger for a moment, so this waits for a quiet spell. One that spun would allow none. */
static void idle_workers_use_no_cpu(void) {
  for (int tries = 0; tries < 100; tries++) {
    double before = cpu_seconds();
    sleep_for(0.1);
    if (cpu_seconds() - before < 0.001) return;
  }
  FAIL("idle workers keep using the CPU");
}

/* A worker that took the signal would end the process. */
static void signals_are_left_to_the_host(void) {
  sigset_t signals;
  int taken;
  sigemptyset(&signals);
  sigaddset(&signals, SIGUSR1);
  CHECK(pthread_sigmask(SIG_BLOCK, &signals, NULL) == 0);
  CHECK(kill(getpid(), SIGUSR1) == 0);
  sleep_for(0.01);
  CHECK(sigwait(&signals, &taken) == 0);
}

static void workers_last_as_long_as_their_context(void) {
  sssp_options options = options_with_threads(6);
  expect_threads(6);
  check_methods("with workers", EVERY_CALL, &csr, SSSP_U32, &options);
  idle_workers_use_no_cpu();
  signals_are_left_to_the_host();
  sssp_graph *outlives_it = graph_of(&csr, &options);
  sssp_context_free(options.context);
  expect_threads(1);
  sssp_graph_free(outlives_it);
}

static void *query_by_every_call(void *data) {
  task *task = data;
  uint32_t *expected = allocate(VERTICES, sizeof *expected);
  task->distances = allocate(VERTICES, sizeof *expected);
  dijkstra(&csr, task->source, expected, SSSP_U32);
  FOR_EACH_METHOD(method, EVERY_CALL) {
    describe_case("%s among host threads", method->name);
    CHECK_OK(solve_by(method, *task));
    CHECK_DISTANCES(task->distances, expected, VERTICES, SSSP_U32);
  }
  free(task->distances);
  free(expected);
  return NULL;
}

/* Once the host's threads have gone, the context's helpers are free to come to one caller. */
static void several_workers_run(const sssp_graph *graph, const sssp_options *given) {
  sssp_statistics statistics = {.struct_size = sizeof statistics};
  sssp_options options = given ? *given : (sssp_options){.struct_size = sizeof options};
  options.statistics = &statistics;
  uint32_t *distances = allocate(VERTICES, sizeof *distances);
  for (int run = 0; !ran_in_parallel(&statistics); run++) {
    CHECK(run < 10000);
    CHECK_OK(sssp_distances(graph, 0, distances, SSSP_U32, &options));
  }
  free(distances);
}

static void host_threads_share_a_graph_and_a_context(const sssp_options *options) {
  sssp_options alone = options_with_threads(1);
  sssp_graph *graph = graph_of(&csr, &alone);
  sssp_context_free(alone.context);
  pthread_t threads[HOST_THREADS];
  task tasks[HOST_THREADS];
  /* A small stack, as threads have on macOS and musl. */
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, 128 << 10);
  for (int i = 0; i < HOST_THREADS; i++) {
    tasks[i] = (task){graph, 100 * i, NULL, SSSP_U32, options};
    CHECK(pthread_create(&threads[i], &attributes, query_by_every_call, &tasks[i]) == 0);
  }
  for (int i = 0; i < HOST_THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
  pthread_attr_destroy(&attributes);
  if (threads_of(options) > 1 && !is_light()) several_workers_run(graph, options);
  sssp_graph_free(graph);
}

int main(void) {
  share_all_work();
  csr = random_csr((recipe){.num_vertices = VERTICES, .degree = 8}, (layout){0});
  bool can_count = process_status("Threads") > 0;
  if (can_count) {
    one_thread_means_no_pool();
    workers_last_as_long_as_their_context();
  } else {
    skipped("counting threads needs /proc");
  }
  for_each_thread_count(host_threads_share_a_graph_and_a_context);

  /* The host's threads race to make the default context, and only one pool may stay. */
  setenv("SSSP_NUM_THREADS", "3", 1);
  host_threads_share_a_graph_and_a_context(NULL);
  if (can_count) expect_threads(3);
  csr_free(&csr);
}
