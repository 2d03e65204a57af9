/* A server that answers from one graph while it makes the next, with new travel times. */

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include <sssp.h>

/* A square of streets that lead east and south, and wrap round. */
enum { SIDE = 24, VERTICES = SIDE * SIDE, ARCS = 2 * VERTICES, REPORTS = 5 };
static uint32_t offsets[VERTICES + 1], heads[ARCS], seconds[ARCS];

static sssp_graph *roads;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool is_closing;

static void check(sssp_status status) {
  if (status == SSSP_OK) return;
  fprintf(stderr, "%s\n", sssp_last_error());
  exit(1);
}

/* With many threads that answer, a read-write lock lets them all in at once. */
static uint32_t travel_time(uint64_t from, uint64_t to) {
  uint32_t time;
  pthread_mutex_lock(&lock);
  check(sssp_pairs(roads, &from, &to, 1, &time, SSSP_U32, NULL));
  pthread_mutex_unlock(&lock);
  return time;
}

/* Only this thread replaces the graph. Queries wait for the swap, and not for the customizing. */
static void take_report(const uint32_t *times) {
  sssp_graph *old = roads, *next;
  check(sssp_graph_with_weights(old, &(sssp_array){times, SSSP_U32, 0}, NULL, &next));
  pthread_mutex_lock(&lock);
  roads = next;
  pthread_mutex_unlock(&lock);
  sssp_graph_free(old);
}

/* A trip of ten streets is always timed by one report, and never by a mixture of two. */
static void *serve(void *mixtures) {
  while (!is_closing) *(int *)mixtures += travel_time(0, 5 * SIDE + 5) % 600 != 0;
  return NULL;
}

int main(void) {
  for (uint32_t v = 0; v < VERTICES; v++) {
    offsets[v + 1] = 2 * (v + 1);
    heads[2 * v] = v - v % SIDE + (v + 1) % SIDE, heads[2 * v + 1] = (v + SIDE) % VERTICES;
    seconds[2 * v] = seconds[2 * v + 1] = 60;
  }
  sssp_csr csr = {.struct_size = sizeof csr, .num_vertices = VERTICES, .num_edges = ARCS};
  csr.offsets = (sssp_array){offsets, SSSP_U32, 0};
  csr.targets = (sssp_array){heads, SSSP_U32, 0};
  csr.weights = (sssp_array){seconds, SSSP_U32, 0};
  sssp_graph *graph;
  check(sssp_graph_from_csr(&csr, NULL, &graph));
  check(sssp_graph_prepare_topology(graph, NULL, &roads));
  sssp_graph_free(graph);

  pthread_t server;
  int mixtures = 0;
  if (pthread_create(&server, NULL, serve, &mixtures) != 0) return 1;
  for (uint32_t report = 1; report <= REPORTS; report++) {
    for (uint32_t arc = 0; arc < ARCS; arc++) seconds[arc] = 60 * report;
    take_report(seconds);
  }
  is_closing = 1;
  pthread_join(server, NULL);

  /* An update in place costs only what it changes, but needs the graph to itself. */
  uint64_t street = 0;
  seconds[street] = 10;
  check(sssp_graph_update_weights(roads, &csr.weights, &street, 1, NULL));
  uint32_t time = travel_time(0, 5 * SIDE + 5);
  printf("the trip takes %u seconds\n", time);
  sssp_graph_free(roads);
  return mixtures > 0 || time != 9 * 60 * REPORTS + 10;
}
