/* Each large allocation, and each new thread, fails in turn. The call gives SSSP_ERR_MEMORY or the
 * right answer, nothing leaks, and the next call works. */

#include "support/methods.h"

#ifdef __GLIBC__
#include <dlfcn.h>
#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

/* Rust aborts if a small allocation of a fixed size fails. Nothing of this size or more may. */
enum { LARGE = 8192, VERTICES = 4200, MANY_TURNS = 64 };

/* The failure comes when this falls to 0. With `lasting`, all later attempts fail as well. */
static atomic_long countdown = -1, live_blocks;
static atomic_bool lasting, has_failed;

static bool must_fail(void) {
  if (countdown < 0 && !(lasting && has_failed)) return false;
  if (countdown-- != 0 && !(lasting && has_failed)) return false;
  return has_failed = true;
}

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t), __libc_free(void *);

static bool refused(size_t size) { return size >= LARGE && must_fail(); }

static void *counted(void *block) {
  live_blocks += block != NULL;
  return block;
}

void *malloc(size_t size) { return refused(size) ? NULL : counted(__libc_malloc(size)); }

void *calloc(size_t count, size_t size) {
  return refused(count * size) ? NULL : counted(__libc_calloc(count, size));
}

void *realloc(void *block, size_t size) {
  if (!block) return malloc(size);
  return size > malloc_usable_size(block) && refused(size) ? NULL : __libc_realloc(block, size);
}

int posix_memalign(void **block, size_t alignment, size_t size) {
  *block = refused(size) ? NULL : counted(__libc_memalign(alignment, size));
  return *block ? 0 : ENOMEM;
}

void free(void *block) {
  live_blocks -= block != NULL;
  __libc_free(block);
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *),
                   void *data) {
  __typeof__(pthread_create) *real = dlsym(RTLD_NEXT, "pthread_create");
  return must_fail() ? EAGAIN : real(thread, attributes, start, data);
}

static sssp_csr csr;
static uint32_t expected[VERTICES], actual[VERTICES];

static char path[4096];

/* The edge list has a loop at each vertex, so that it names them all. */
static void write_file(void) {
  snprintf(path, sizeof path, "%s/graph-XXXXXX.wel", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
  FILE *file = fdopen(mkstemps(path, 4), "w");
  CHECK(file);
  const uint32_t *offsets = csr.offsets.data, *targets = csr.targets.data;
  const uint32_t *weights = csr.weights.data;
  for (uint32_t v = 0; v < VERTICES; v++) {
    fprintf(file, "%u %u 1\n", v, v);
    for (uint32_t arc = offsets[v]; arc < offsets[v + 1]; arc++) {
      fprintf(file, "%u %u %u\n", v, targets[arc], weights[arc]);
    }
  }
  CHECK(fclose(file) == 0);
}

static sssp_status from_the_file(const task *task, double unused) {
  (void)unused;
  sssp_graph *graph;
  sssp_status status = sssp_graph_from_file(path, NULL, task->options, &graph, NULL);
  if (status == SSSP_OK)
    status = sssp_distances(graph, 0, task->distances, SSSP_U32, task->options);
  sssp_graph_free(graph);
  return status;
}

static const method READING[] = {{"sssp_graph_from_file", from_the_file, 0, false}, {0}};

/* Takes up where an earlier try stopped. */
static sssp_status try_all(const method *method, uint32_t threads, sssp_options *options,
                           sssp_graph **graph) {
  sssp_status status = options->context ? SSSP_OK : sssp_context_create(threads, &options->context);
  if (status == SSSP_OK && !*graph) status = sssp_graph_from_csr(&csr, options, graph);
  if (status != SSSP_OK) return status;
  memset(actual, 0x5a, sizeof actual);
  status = solve_by(method, (task){*graph, 0, actual, SSSP_U32, options});
  if (status == SSSP_OK) CHECK_DISTANCES(actual, expected, VERTICES, SSSP_U32);
  return status;
}

/* Says whether there was a failure, that is, whether the call made that many attempts. */
static bool fail_attempt(long turn, const method *method, uint32_t threads) {
  describe_case("%s, %u threads, attempt %ld fails", method->name, threads, turn);
  sssp_options options = {.struct_size = sizeof options};
  sssp_graph *graph = NULL;
  long blocks = live_blocks;
  has_failed = false;
  lasting = turn % 2;
  countdown = turn;
  sssp_status status = try_all(method, threads, &options, &graph);
  countdown = -1;
  lasting = false;
  if (status != SSSP_OK) {
    CHECK(has_failed);
    CHECK_EQUAL(status, SSSP_ERR_MEMORY);
    CHECK_OK(try_all(method, threads, &options, &graph));
  }
  sssp_graph_free(graph);
  sssp_context_free(options.context);
  /* With workers, rayon frees a few small blocks late, so main looks at the trend instead. */
  if (threads == 1) CHECK_EQUAL(live_blocks, blocks);
  return has_failed;
}

static long fail_each_attempt(const method *methods) {
  long failures = 0;
  FOR_EACH_METHOD(method, methods) {
    for (uint32_t threads = 1; threads <= 3; threads += 2) {
      /* A long run of attempts comes from one place, so past the first it is sampled. */
      for (long turn = 0; fail_attempt(turn, method, threads); turn += 1 + turn / MANY_TURNS) {
        failures++;
      }
    }
  }
  return failures;
}

int main(void) {
  if (is_light()) {
    skipped("a memory checker has its own allocator");
    return EXIT_SKIPPED;
  }
  recipe recipe = {.shape = SHAPE_SKEWED, .num_vertices = VERTICES, .symmetric = true, .least = 1};
  csr = random_csr(recipe, (layout){0});
  dijkstra(&csr, 0, expected, SSSP_U32);
  write_file();
  /* What is made once for the process is made now. */
  sssp_options options = options_with_threads(3);
  check_methods("with no failure", EVERY_CALL, &csr, SSSP_U32, &options);
  check_methods("with no failure", READING, &csr, SSSP_U32, &options);
  sssp_context_free(options.context);

  long blocks = live_blocks, failures = fail_each_attempt(EVERY_CALL) + fail_each_attempt(READING);
  CHECK(unlink(path) == 0);
  printf("%ld failures; %ld blocks more than before\n", failures, live_blocks - blocks);
  CHECK(failures > 0);
  CHECK(live_blocks - blocks < 100);
  csr_free(&csr);
}
#else
int main(void) {
  skipped("making allocations fail needs glibc");
  return EXIT_SKIPPED;
}
#endif
