/* Min-cost flow by successive shortest paths: one graph, whose weights change after each path. */

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include <sssp.h>

enum { VERTICES = 5, PIPES = 6, ARCS = 2 * PIPES };
#define CLOSED INT64_MAX

static const struct {
  uint32_t from, to;
  int64_t capacity, cost;
} pipes[PIPES] = {{0, 1, 2, 1}, {0, 2, 2, 4}, {1, 2, 2, 1},
                  {1, 4, 2, 4}, {2, 3, 2, 1}, {3, 4, 1, 3}};

/* A supply is positive, and a demand negative. */
static int64_t excess[VERTICES] = {4, 0, 0, -2, -2};

/* The residual network. Each pipe is an arc, with a twin that takes its flow back and refunds the
 * cost. */
static uint32_t offsets[VERTICES + 1], heads[ARCS], twins[ARCS];
static int64_t costs[ARCS], room[ARCS], weights[ARCS];

static int64_t potentials[VERTICES];
static uint64_t parent_arcs[VERTICES];

static void check(sssp_status status) {
  if (status == SSSP_OK) return;
  fprintf(stderr, "%s\n", sssp_last_error());
  exit(1);
}

static void build_network(void) {
  uint32_t placed[VERTICES] = {0};
  for (int i = 0; i < PIPES; i++) offsets[pipes[i].from + 1]++, offsets[pipes[i].to + 1]++;
  for (int v = 0; v < VERTICES; v++) offsets[v + 1] += offsets[v];
  for (int i = 0; i < PIPES; i++) {
    uint32_t from = pipes[i].from, to = pipes[i].to;
    uint32_t arc = offsets[from] + placed[from]++, twin = offsets[to] + placed[to]++;
    heads[arc] = to, twins[arc] = twin, costs[arc] = pipes[i].cost;
    heads[twin] = from, twins[twin] = arc, costs[twin] = -pipes[i].cost;
    room[arc] = pipes[i].capacity, weights[arc] = costs[arc], weights[twin] = CLOSED;
  }
}

static sssp_graph *make_graph(void) {
  sssp_csr csr = {.struct_size = sizeof csr, .num_vertices = VERTICES, .num_edges = ARCS};
  csr.offsets = (sssp_array){offsets, SSSP_U32, 0};
  csr.targets = (sssp_array){heads, SSSP_U32, 0};
  csr.weights = (sssp_array){weights, SSSP_I64, 0};
  csr.closed_at_max = 1;
  sssp_graph *graph;
  check(sssp_graph_from_csr(&csr, NULL, &graph));
  return graph;
}

/* Returns the nearest of `demands`, or SSSP_NONE if there is no path to any. */
static uint64_t search(const sssp_graph *graph, uint64_t supply, const uint64_t *demands,
                       uint64_t num_demands) {
  sssp_query query = {.struct_size = sizeof query, .distance_type = SSSP_I64};
  query.sources = &supply, query.num_sources = 1;
  query.targets = demands, query.num_targets = num_demands, query.nearest_targets = 1;
  query.potentials = potentials;
  static uint64_t vertices[VERTICES], arcs[VERTICES], count;
  static int64_t distances[VERTICES];
  sssp_output output = {.struct_size = sizeof output, .distances = distances, .parent_arcs = arcs};
  output.vertices = vertices, output.capacity = VERTICES, output.count = &count;
  check(sssp_solve(graph, &query, &output, NULL));

  uint64_t found = 0;
  while (found < count && excess[vertices[found]] >= 0) found++;
  if (found == count) return SSSP_NONE;
  int64_t last = distances[found] + potentials[vertices[found]];
  for (uint64_t i = 0; i < count; i++) {
    potentials[vertices[i]] = last - distances[i];
    parent_arcs[vertices[i]] = arcs[i];
  }
  return vertices[found];
}

/* Sends what it can along the path, and returns the cost of that. */
static int64_t send(sssp_graph *graph, uint64_t supply, uint64_t demand) {
  static uint64_t changed[2 * VERTICES];
  uint64_t count = 0;
  int64_t units = excess[supply] < -excess[demand] ? excess[supply] : -excess[demand], cost = 0;
  for (uint64_t v = demand; v != supply; v = heads[twins[parent_arcs[v]]]) {
    if (room[parent_arcs[v]] < units) units = room[parent_arcs[v]];
    changed[count++] = parent_arcs[v];
    changed[count++] = twins[parent_arcs[v]];
  }
  for (uint64_t i = 0; i < count; i++) {
    uint64_t arc = changed[i];
    room[arc] += i % 2 ? units : -units;
    weights[arc] = room[arc] > 0 ? costs[arc] : CLOSED;
    cost += i % 2 ? 0 : units * costs[arc];
  }
  excess[supply] -= units, excess[demand] += units;
  check(
      sssp_graph_update_weights(graph, &(sssp_array){weights, SSSP_I64, 0}, changed, count, NULL));
  return cost;
}

int main(void) {
  build_network();
  sssp_graph *graph = make_graph();
  uint64_t demands[VERTICES], num_demands = 0;
  for (uint64_t v = 0; v < VERTICES; v++) {
    if (excess[v] < 0) demands[num_demands++] = v;
  }
  int64_t total = 0;
  for (uint64_t supply = 0; supply < VERTICES; supply++) {
    while (excess[supply] > 0 && num_demands > 0) {
      uint64_t demand = search(graph, supply, demands, num_demands);
      if (demand == SSSP_NONE) break;
      total += send(graph, supply, demand);
      for (uint64_t i = 0; excess[demand] == 0 && i < num_demands; i++) {
        if (demands[i] == demand) demands[i] = demands[--num_demands];
      }
    }
  }
  sssp_graph_free(graph);
  printf("the cheapest flow costs %" PRId64 "\n", total);
  /* The first path, 0 > 1 > 2 > 3, is undone in part by the second: 0 > 2 > 1 > 4. */
  return !(num_demands == 0 && total == 20);
}
