/* The workers of a forked child keep to the child's CPUs, unless the host listed others. */

#include "support/methods.h"
#include "support/process.h"

#ifdef __linux__
static sssp_csr csr;
static cpu_set_t all, pin;
static uint32_t cpus[CPU_SETSIZE], num_cpus;

typedef struct expectation {
  sssp_options options;
  uint32_t threads;
  const cpu_set_t *workers;
} expectation;

static void pin_this_thread(void) { CHECK(sched_setaffinity(0, sizeof pin, &pin) == 0); }

static void check_workers(void *data) {
  const expectation *expected = data;
  const method first[] = {EVERY_CALL[0], {0}};
  check_methods("in a child", first, &csr, SSSP_U32, &expected->options);
  CHECK_EQUAL(process_status("Threads"), expected->threads);
  bool has_the_caller = CPU_EQUAL(expected->workers, &pin);
  CHECK_EQUAL(threads_with_mask(expected->workers), expected->threads - !has_the_caller);

  sssp_context_info info = {.struct_size = sizeof info};
  CHECK_OK(sssp_context_describe(expected->options.context, &info));
  CHECK_EQUAL(info.threads, expected->threads);
  CHECK_EQUAL(info.num_cpus, CPU_COUNT(expected->workers));
  CHECK(CPU_ISSET(info.cpus[0], expected->workers));
}

static void pin_and_check_workers(void *expected) {
  pin_this_thread();
  check_workers(expected);
}

static void pin_and_describe(void *options) {
  pin_this_thread();
  CHECK_EQUAL(threads_of(options), 1);
}

static void a_named_count_stays_and_moves_with_the_child(void) {
  expectation expected = {options_with_threads(3), 3, &pin};
  in_child(pin_and_check_workers, &expected);
  CHECK_EQUAL(threads_with_mask(&all), 3);
  sssp_context_free(expected.options.context);
}

static void an_automatic_count_falls_to_the_childs_cpus(void) {
  expectation expected = {{.struct_size = sizeof(sssp_options)}, 1, &pin};
  uint32_t in_parent = threads_of(NULL);
  in_child(pin_and_check_workers, &expected);
  in_child(pin_and_describe, NULL);
  CHECK_EQUAL(threads_of(NULL), in_parent);
}

/* As for an OpenMP host, which pins its main thread and lists all of its places. */
static void listed_cpus_outlast_an_inherited_pin(void) {
  expectation expected = {{.struct_size = sizeof(sssp_options)}, 3, &all};
  pin_this_thread();
  CHECK_OK(sssp_context_create_on_cpus(3, cpus, num_cpus, &expected.options.context));
  in_child(check_workers, &expected);
  sssp_context_free(expected.options.context);
}

int main(void) {
  if (is_emulated()) {
    skipped("QEMU cannot start a thread in the child of a process that has several");
    return EXIT_SKIPPED;
  }
  unsetenv("SSSP_NUM_THREADS");
  unsetenv("OMP_NUM_THREADS");
  CHECK(sched_getaffinity(0, sizeof all, &all) == 0);
  for (uint32_t cpu = 0; cpu < CPU_SETSIZE; cpu++) {
    if (CPU_ISSET(cpu, &all)) cpus[num_cpus++] = cpu;
  }
  if (num_cpus == 1) skipped("with one CPU, a child's mask is its parent's");
  CPU_SET(cpus[num_cpus - 1], &pin);
  csr = random_csr((recipe){.num_vertices = 5000}, (layout){0});

  a_named_count_stays_and_moves_with_the_child();
  an_automatic_count_falls_to_the_childs_cpus();
  listed_cpus_outlast_an_inherited_pin();
  csr_free(&csr);
}
#else
int main(void) {
  skipped("only Linux is asked for CPUs");
  return EXIT_SKIPPED;
}
#endif
