/* Pairs and a route, on a graph that is prepared for them. */

#include <inttypes.h>
#include <stdio.h>

#include <sssp.h>

static int failed(void) {
  fprintf(stderr, "%s\n", sssp_last_error());
  return 1;
}

int main(void) {
  /* 0 > 1 > 2 > 3, and a longer way from 0 straight to 2. */
  uint32_t offsets[] = {0, 2, 3, 4, 4}, heads[] = {1, 2, 2, 3}, metres[] = {40, 95, 50, 20};
  sssp_csr csr = {.struct_size = sizeof csr,
                  .num_vertices = 4,
                  .num_edges = 4,
                  .offsets = {offsets, SSSP_U32, 0},
                  .targets = {heads, SSSP_U32, 0},
                  .weights = {metres, SSSP_U32, 0}};
  sssp_graph *graph, *roads;
  if (sssp_graph_from_csr(&csr, NULL, &graph) != SSSP_OK) return failed();
  if (sssp_graph_prepare_routes(graph, NULL, &roads) != SSSP_OK) return failed();
  sssp_graph_free(graph);

  uint64_t from[] = {0, 1, 3}, to[] = {2, 3, 0};
  uint32_t distances[3];
  if (sssp_pairs(roads, from, to, 3, distances, SSSP_U32, NULL) != SSSP_OK) return failed();

  uint64_t vertices[4], arcs[3], length;
  uint32_t distance;
  if (sssp_route(roads, 0, 3, &distance, SSSP_U32, vertices, arcs, 4, &length, NULL) != SSSP_OK) {
    return failed();
  }
  for (uint64_t i = 0; i + 1 < length; i++) {
    printf("take arc %" PRIu64 " to vertex %" PRIu64 "\n", arcs[i], vertices[i + 1]);
  }
  sssp_graph_free(roads);
  return !(distances[0] == 90 && distances[2] == UINT32_MAX && distance == 110 && length == 4);
}
