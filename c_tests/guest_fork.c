/* A child of fork has none of its parent's workers, and must answer all the same. */

#include <pthread.h>
#include <stdatomic.h>

#include "support/methods.h"
#include "support/process.h"

static sssp_csr csr;
static atomic_bool stop;

static void query(void *options) {
  const method first[] = {EVERY_CALL[0], {0}};
  check_methods("around a fork", first, &csr, SSSP_U32, options);
}

static void query_fork_and_free(void *data) {
  sssp_options *options = data;
  check_methods("in a child", EVERY_CALL, &csr, SSSP_U32, options);
  /* Workers of its own, not a quiet fall back to one thread. */
  long threads = process_status("Threads");
  CHECK(threads == 4 || threads == -1);
  in_child(query, options);
  sssp_context_free(options->context);
}

static void free_unused(void *options) { sssp_context_free(((sssp_options *)options)->context); }

static void *query_until_stopped(void *options) {
  while (!stop) query(options);
  return NULL;
}

static void a_fork_may_interrupt_another_thread(sssp_options *options) {
  pthread_t thread;
  stop = false;
  CHECK(pthread_create(&thread, NULL, query_until_stopped, options) == 0);
  for (int round = 0; round < 8; round++) in_child(query, options);
  stop = true;
  CHECK(pthread_join(thread, NULL) == 0);
}

int main(void) {
  if (is_emulated()) {
    skipped("QEMU cannot start a thread in the child of a process that has several");
    return EXIT_SKIPPED;
  }
  setenv("SSSP_NUM_THREADS", "4", 1);
  csr = random_csr((recipe){.num_vertices = is_light() ? 5000 : 36000, .degree = 8}, (layout){0});
  sssp_options both[] = {options_with_threads(4), {.struct_size = sizeof(sssp_options)}};
  for (sssp_options *options = both; options < both + 2; options++) {
    query(options);
    in_child(query_fork_and_free, options);
    in_child(free_unused, options);
    query(options);
    if (!is_light()) a_fork_may_interrupt_another_thread(options);
    sssp_context_free(options->context);
  }
  csr_free(&csr);
}
