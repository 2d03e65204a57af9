/* Unasked, one rank starts threads only if MPI's level, which is built in as LEVEL, allows them. */

#include "ranks.h"

#ifdef __linux__
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

static bool has_more_cpus;

/* The library's calls come here too, so that it has CPUs to spare on any machine. */
int sched_getaffinity(pid_t id, size_t bytes, cpu_set_t *mask) {
  CPU_ZERO_S(bytes, mask);
  if (syscall(SYS_sched_getaffinity, id, bytes, mask) < 0) return -1;
  for (int cpu = 0; cpu < 3 && has_more_cpus; cpu++) CPU_SET_S(cpu, bytes, mask);
  return 0;
}

static uint32_t automatic_threads(void) {
  sssp_options options = options_with_threads(SSSP_AUTO);
  uint32_t threads = threads_of(&options);
  sssp_context_free(options.context);
  return threads;
}

int main(void) {
  int provided;
  MPI_Init_thread(NULL, NULL, LEVEL, &provided);
  num_ranks = 1;
  has_more_cpus = true;
  unsetenv("SSSP_NUM_THREADS");
  unsetenv("OMP_NUM_THREADS");
  sssp_csr whole = random_csr((recipe){.shape = SHAPE_GRID, .num_vertices = 2500}, (layout){0});
  share all = {whole, 0};

  if (provided != LEVEL) skipped("this MPI provides another level than it was asked for");
  long unasked = threads_of_a_search(&whole, &all);
  setenv("OMP_NUM_THREADS", "no count", 1);
  CHECK_EQUAL(threads_of_a_search(&whole, &all), unasked);
  setenv("OMP_NUM_THREADS", "4", 1);
  CHECK_EQUAL(threads_of_a_search(&whole, &all), 4);
  setenv("SSSP_NUM_THREADS", "5", 1);
  CHECK_EQUAL(threads_of_a_search(&whole, &all), 5);

  unsetenv("SSSP_NUM_THREADS");
  unsetenv("OMP_NUM_THREADS");
  uint32_t cpus = automatic_threads();
  if (cpus == 1) skipped("a quota leaves one CPU, so every level has one thread");
  CHECK_EQUAL(unasked, provided == MPI_THREAD_SINGLE ? 1 : cpus);
  csr_free(&whole);
  MPI_Finalize();
}
#else
int main(void) { skipped("only Linux is asked for threads"); }
#endif
