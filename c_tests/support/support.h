/* What the C tests share. Like them, it knows the library only through its header. */

#ifndef SUPPORT_H
#define SUPPORT_H

#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <sssp.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(at) __attribute__((format(printf, at, at + 1)))

/* check.c: the first check that fails ends the program, and says where and why. */

#define FAIL(...) fail_at(__FILE__, __LINE__, __VA_ARGS__)
#define CHECK(condition) ((condition) ? (void)0 : FAIL("%s is false", #condition))
#define CHECK_EQUAL(actual, expected) /* integers */ \
  check_equal(__FILE__, __LINE__, #actual, (uint64_t)(actual), (uint64_t)(expected))
#define CHECK_OK(call) CHECK_STATUS(call, SSSP_OK)
#define CHECK_STATUS(call, status) CHECK_FAILS(call, status, "")
#define CHECK_FAILS(call, status, words) /* sssp_last_error() must contain `words` */ \
  check_status(__FILE__, __LINE__, #call, (call), (status), (words))

/* Names the case in hand, on this thread, for the report of a later failure. */
PRINTF_LIKE(1) void describe_case(const char *format, ...);
/* Says that a part was left out, and why. */
PRINTF_LIKE(1) void skipped(const char *format, ...);
/* What main returns when all of it was left out. */
enum { EXIT_SKIPPED = 77 };
/* Whether SSSP_TEST_LIGHT is set, as it is under Valgrind. Tests then do less, and the functions
 * that cross contexts keep to two threads and the best vector form. */
bool is_light(void);
/* Whether SSSP_TEST_EMULATED is set, as it is under QEMU, whose process this then is. */
bool is_emulated(void);
/* Zeroed memory for free(); never NULL. */
void *allocate(size_t count, size_t size);
/* The path of a real graph, valid until the next call; NULL, and a note, if SSSP_GRAPHS is unset.
 */
const char *real_graph(const char *name);

PRINTF_LIKE(3) _Noreturn void fail_at(const char *file, int line, const char *format, ...);
void check_equal(const char *file, int line, const char *text, uint64_t actual, uint64_t expected);
void check_status(const char *file, int line, const char *text, sssp_status actual,
                  sssp_status expected, const char *words);

/* contexts.c */

/* Options for a new context of `threads` threads; free its `context` when done. It shares out
 * smaller work than a user's would, so that the small graphs of tests run in parallel. */
sssp_options options_with_threads(uint32_t threads);
/* Makes later contexts share out any work, however small. */
void share_all_work(void);
/* Whether several workers relaxed arcs. */
bool ran_in_parallel(const sssp_statistics *statistics);
uint32_t threads_of(const sssp_options *options);
/* Runs `test` at 1, 2 and 16 threads, in the best vector form. */
void for_each_thread_count(void (*test)(const sssp_options *options));
/* The same, in every vector form that the CPU has and SSSP_SIMD allows. */
void for_each_context(void (*test)(const sssp_options *options));
/* Options whose progress callback checks that it runs on this thread, and stops the call at report
 * `stop_at`. A context of these tests reports at every chance, and not only every few milliseconds.
 */
typedef struct canceller {
  pthread_t caller;
  uint64_t reports, stop_at;
} canceller;
sssp_options cancelling_at(uint64_t stop_at, canceller *state, const sssp_options *options);
/* The context that for_each_context is at, in words. */
const char *current_context(void);

/* numbers.c */

/* The next number of the sequence that `*state` seeds, and one in [0, bound). */
uint64_t random_bits(uint64_t *state);
uint64_t random_below(uint64_t *state, uint64_t bound);

size_t type_size(sssp_type type);
const char *type_name(sssp_type type);
bool type_is_float(sssp_type type);
/* Whether distances of one type may be asked of weights of another. */
bool types_pair(sssp_type weight_type, sssp_type distance_type);
/* The address of an element; writable, since the tests own their arrays. */
void *element(sssp_array array, uint64_t index);
/* An element of an integer array, sign-extended; and of any array, rounded to a double. */
uint64_t integer_at(sssp_array array, uint64_t index);
double real_at(sssp_array array, uint64_t index);
void set_integer(sssp_array array, uint64_t index, uint64_t value);
/* +infinity in an integer array becomes the type's maximum, the mark of the unreachable. */
void set_real(sssp_array array, uint64_t index, double value);
/* An element of packed distances; +infinity if it is the mark of the unreachable. */
double distance_at(const void *distances, sssp_type type, uint64_t index);

/* graphs.c */

typedef struct arc {
  uint32_t from, to; /* counted from 0 */
  double weight;
} arc;

/* Start one as `arc_list list = {.num_vertices = n};`, and free its `arcs`. */
typedef struct arc_list {
  uint64_t num_vertices, count, capacity;
  arc *arcs;
} arc_list;

typedef enum shape {
  SHAPE_UNIFORM, /* ends drawn evenly, with loops and parallel arcs */
  SHAPE_SKEWED,  /* a few hubs, at the low ids, and many leaves */
  SHAPE_GRID,    /* a square lattice, like roads; `degree` is ignored */
  SHAPE_BAND,    /* arcs to nearby ids, so paths are long */
  NUM_SHAPES
} shape;

/* A seeded graph. Zero is a fair default for all but `num_vertices`. */
typedef struct recipe {
  uint64_t seed;
  shape shape;
  uint32_t num_vertices;
  uint32_t degree;     /* arcs drawn for each vertex; 0 means 4 */
  bool symmetric;      /* each with a twin that goes the other way */
  bool fractional;     /* weights are not whole numbers */
  double least, range; /* weights lie in [least, least + range); a range of 0 means 100 */
} recipe;

/* How a graph lies in memory. A type of 0 means SSSP_U32. */
typedef struct layout {
  sssp_type offset_type, target_type, weight_type;
  uint32_t index_base;
  bool interleaved; /* targets and weights are one array of pairs */
  bool spaced;      /* there are gaps between the elements */
  bool unweighted;  /* weights.data is NULL */
} layout;

void add_arc(arc_list *list, uint32_t from, uint32_t to, double weight);
arc_list random_arcs(recipe recipe);
/* Any layout for weights of that type, which is never `unweighted`. */
layout random_layout(uint64_t *state, sssp_type weight_type);
/* Arrays for csr_free. Each row keeps the order of its arcs. */
sssp_csr csr_from_arcs(uint64_t num_vertices, const arc *arcs, uint64_t count, layout layout);
sssp_csr random_csr(recipe recipe, layout layout);
/* The arcs of a sound graph turned round, in a layout that has its index base and weight type. */
sssp_csr transpose_of(const sssp_csr *csr, layout layout);
/* The weight of an arc, counted from 0 and rounded to a double; +infinity if it is closed. */
double weight_of(const sssp_csr *csr, uint64_t arc);
bool has_negative_weight(const sssp_csr *csr);
void csr_free(sssp_csr *csr);
/* sssp_graph_from_csr, which must succeed. */
sssp_graph *graph_of(const sssp_csr *csr, const sssp_options *options);

/* dijkstra.c */

/* The right answer for weights >= 0, with sums made in `type`. Sources count from `index_base`.
 * SSSP_ERR_OVERFLOW if some distance does not fit; those that do are still written. */
sssp_status dijkstra(const sssp_csr *csr, uint64_t source, void *distances, sssp_type type);
sssp_status dijkstra_from_all(const sssp_csr *csr, const uint64_t *sources, uint64_t num_sources,
                              void *distances, sssp_type type);
/* Each source starts at its element of `starts`, which are distances of `type`; NULL means 0. */
sssp_status dijkstra_from_starts(const sssp_csr *csr, const uint64_t *sources, const void *starts,
                                 uint64_t num_sources, void *distances, sssp_type type);

/* Compares `count` packed distances bit for bit. */
#define CHECK_DISTANCES(actual, expected, count, type) \
  check_distances(__FILE__, __LINE__, (actual), (expected), (count), (type))
void check_distances(const char *file, int line, const void *actual, const void *expected,
                     uint64_t count, sssp_type type);

#endif
