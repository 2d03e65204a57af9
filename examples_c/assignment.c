/* Traffic assignment by the Frank-Wolfe method. Drivers take the fastest route, and each slows the
 * others down. Every iteration gives the graph the travel times of the present flows, loads all
 * trips on the routes that are fastest then, and moves the flows part of the way there. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <sssp.h>

/* An arc takes fixed + slope * (flow / capacity)^power. */
typedef struct road {
  double fixed, slope, capacity, power;
} road;

static double time_at(road road, double flow) {
  return road.fixed + road.slope * pow(flow / road.capacity, road.power);
}

static void check(sssp_status status) {
  if (status == SSSP_OK) return;
  fprintf(stderr, "%s\n", sssp_last_error());
  exit(1);
}

/* The share of the way from `flows` to `goal` after which moving on would no longer save time. */
static double best_step(const road *roads, uint64_t arcs, const double *flows, const double *goal) {
  double low = 0, high = 1;
  while (high - low > 1e-9) {
    double step = (low + high) / 2, slope = 0;
    for (uint64_t a = 0; a < arcs; a++) {
      slope += (goal[a] - flows[a]) * time_at(roads[a], flows[a] + step * (goal[a] - flows[a]));
    }
    *(slope > 0 ? &high : &low) = step;
  }
  return low;
}

/* Finds `flows`, which start as zeros, with which no driver could save more than the share `gap` of
 * the time on average. The weights of `csr` are `times`. Returns the iterations. */
static int assign(const sssp_csr *csr, double *times, const road *roads, const sssp_demand *trips,
                  double gap, double *flows) {
  sssp_graph *plain, *graph;
  check(sssp_graph_from_csr(csr, NULL, &plain));
  check(sssp_graph_prepare_topology(plain, NULL, &graph));
  sssp_graph_free(plain);
  double *fastest = calloc(csr->num_edges, sizeof *fastest), spent = 0, saved = 0;
  if (!fastest) exit(1);
  int iteration = 0;
  for (; iteration < 2 || saved > gap * spent; iteration++) {
    for (uint64_t a = 0; a < csr->num_edges; a++) times[a] = time_at(roads[a], flows[a]);
    check(sssp_graph_update_weights(graph, &csr->weights, NULL, 0, NULL));
    check(sssp_flows(graph, trips, fastest, NULL, NULL, NULL));
    double step = iteration == 0 ? 1 : best_step(roads, csr->num_edges, flows, fastest);
    spent = saved = 0;
    for (uint64_t a = 0; a < csr->num_edges; a++) {
      spent += times[a] * flows[a], saved += times[a] * (flows[a] - fastest[a]);
      flows[a] += step * (fastest[a] - flows[a]);
    }
  }
  free(fastest);
  sssp_graph_free(graph);
  return iteration;
}

int main(void) {
  /* The towns 0 and 1 send drivers to 3: by a road of their own, or together by 2 and a bridge. */
  enum { VERTICES = 4, ARCS = 5 };
  const uint32_t offsets[] = {0, 2, 4, 5, 5}, heads[] = {3, 2, 3, 2, 3};
  const road roads[] = {
      {20, 10, 1000, 1}, {4, 0, 1, 1}, {12, 10, 1000, 1}, {2, 0, 1, 1}, {6, 5, 1000, 2}};
  double times[ARCS] = {0}, flows[ARCS] = {0};
  sssp_csr csr = {.struct_size = sizeof csr, .num_vertices = VERTICES, .num_edges = ARCS};
  csr.offsets = (sssp_array){offsets, SSSP_U32, 0};
  csr.targets = (sssp_array){heads, SSSP_U32, 0};
  csr.weights = (sssp_array){times, SSSP_F64, 0};

  const uint64_t towns[] = {0, 1}, city[] = {3};
  const double drivers[] = {2200, 2400};
  sssp_demand trips = {.struct_size = sizeof trips, .sources = towns, .num_sources = 2};
  trips.targets = city, trips.num_targets = 1, trips.amounts = drivers;
  int iterations = assign(&csr, times, roads, &trips, 1e-8, flows);
  printf("after %d iterations, %.0f drivers take the bridge\n", iterations, flows[4]);

  /* With 2,000 on the bridge, both ways take 30 minutes from one town and 28 from the other. */
  const double balanced[] = {1000, 1200, 1600, 800, 2000};
  for (int a = 0; a < ARCS; a++) {
    if (fabs(flows[a] - balanced[a]) > 1) return 1;
  }
}
