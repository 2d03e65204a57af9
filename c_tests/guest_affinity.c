/* A context says how many threads it has and where they run, and widens no mask unasked. */

#include "support/methods.h"
#include "support/process.h"

#ifdef __linux__
#include <errno.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { MANY_CPUS = 2048, HIGH_CPU = 1500 };
static bool has_many_cpus;

/* The library's calls come here too. A kernel refuses a mask with no room for all its CPUs. */
int sched_getaffinity(pid_t id, size_t bytes, cpu_set_t *mask) {
  CPU_ZERO_S(bytes, mask);
  if (!has_many_cpus) return syscall(SYS_sched_getaffinity, id, bytes, mask) < 0 ? -1 : 0;
  if (bytes < CPU_ALLOC_SIZE(MANY_CPUS)) return errno = EINVAL, -1;
  CPU_SET_S(HIGH_CPU, bytes, mask);
  return 0;
}

static sssp_context_info describe(const sssp_context *context) {
  sssp_context_info info = {.struct_size = sizeof info};
  CHECK_OK(sssp_context_describe(context, &info));
  return info;
}

static uint32_t automatic_threads(void) {
  sssp_context *context = options_with_threads(SSSP_AUTO).context;
  uint32_t threads = describe(context).threads;
  sssp_context_free(context);
  return threads;
}

/* A worker moves itself once it has started. */
static void expect_mask(const cpu_set_t *mask, int count) {
  if (is_emulated()) return;
  for (int tries = 0; tries < 2000 && threads_with_mask(mask) != count; tries++) sleep_for(0.005);
  CHECK_EQUAL(threads_with_mask(mask), count);
}

static void a_pin_holds_on_a_machine_of_many_cpus(void) {
  has_many_cpus = true;
  sssp_context *context = options_with_threads(SSSP_AUTO).context;
  has_many_cpus = false;
  sssp_context_info info = describe(context);
  CHECK(info.threads == 1 && info.num_cpus == 1 && info.cpus[0] == HIGH_CPU);
  sssp_context_free(context);
}

static void workers_share_the_callers_pin(uint32_t cpu, const cpu_set_t *pin) {
  CHECK_EQUAL(automatic_threads(), 1);
  setenv("OMP_NUM_THREADS", "5000", 1);
  CHECK_EQUAL(automatic_threads(), 1);
  setenv("OMP_NUM_THREADS", "5,2", 1);
  CHECK_EQUAL(automatic_threads(), 5);
  setenv("SSSP_NUM_THREADS", "3", 1);
  sssp_context *context = options_with_threads(SSSP_AUTO).context;
  sssp_context_info info = describe(context);
  CHECK(info.threads == 3 && info.num_cpus == 1 && info.cpus[0] == cpu);
  expect_mask(pin, 3);
  sssp_context_free(context);
}

static void a_list_frees_the_workers(const uint32_t *cpus, uint32_t count, const cpu_set_t *all,
                                     const cpu_set_t *pin) {
  sssp_options options = {.struct_size = sizeof options};
  CHECK_OK(sssp_context_create_on_cpus(SSSP_AUTO, cpus, count, &options.context));
  sssp_context_info info = describe(options.context);
  CHECK(info.threads == count && info.num_cpus == count);
  CHECK(memcmp(info.cpus, cpus, count * sizeof *cpus) == 0);
  sssp_csr csr = random_csr((recipe){.num_vertices = 5000}, (layout){0});
  check_methods("on listed CPUs", EVERY_CALL, &csr, SSSP_U32, &options);
  csr_free(&csr);
  expect_mask(pin, 1);
  if (count > 1) {
    expect_mask(all, count - 1);
  } else {
    skipped("with one CPU, no mask is wider than the caller's");
  }
  sssp_context_free(options.context);
}

static void a_list_of_unusable_cpus_is_refused(uint32_t usable) {
  const uint32_t cpus[] = {usable, 999999};
  sssp_context *context;
  CHECK_FAILS(sssp_context_create_on_cpus(2, cpus, 2, &context), SSSP_ERR_ARGUMENT,
              "cpus[1] is 999999");
  CHECK_FAILS(sssp_context_create_on_cpus(2, cpus, 0, &context), SSSP_ERR_ARGUMENT, "empty");
  CHECK_FAILS(sssp_context_create_on_cpus(2, NULL, 1, &context), SSSP_ERR_ARGUMENT, "NULL");
}

int main(void) {
  unsetenv("SSSP_NUM_THREADS");
  unsetenv("OMP_NUM_THREADS");
  cpu_set_t all, pin;
  uint32_t cpus[CPU_SETSIZE], count = 0;
  CHECK(sched_getaffinity(0, sizeof all, &all) == 0);
  for (uint32_t cpu = 0; cpu < CPU_SETSIZE; cpu++) {
    if (CPU_ISSET(cpu, &all)) cpus[count++] = cpu;
  }
  a_pin_holds_on_a_machine_of_many_cpus();
  if (is_emulated()) skipped("counting threads, among which are the emulator's");
  CPU_ZERO(&pin);
  CPU_SET(cpus[count - 1], &pin);
  CHECK(sched_setaffinity(0, sizeof pin, &pin) == 0);

  workers_share_the_callers_pin(cpus[count - 1], &pin);
  a_list_frees_the_workers(cpus, count, &all, &pin);
  a_list_of_unusable_cpus_is_refused(cpus[0]);
}
#else
int main(void) {
  skipped("only Linux is asked for CPUs");
  return EXIT_SKIPPED;
}
#endif
