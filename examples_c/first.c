#include <sssp.h>
#include <stdio.h>

int main(void) {
  int64_t offsets[] = {0, 2, 3, 3}; // arcs: 0 -> 1, 0 -> 2, 1 -> 2
  uint32_t targets[] = {1, 2, 2}, weights[] = {4, 9, 3}, distances[3];
  sssp_csr csr = {.struct_size = sizeof csr, .num_vertices = 3, .num_edges = 3};
  csr.offsets = (sssp_array){offsets, SSSP_I64, 0};
  csr.targets = (sssp_array){targets, SSSP_U32, 0};
  csr.weights = (sssp_array){weights, SSSP_U32, 0};
  sssp_graph *graph;
  if (sssp_graph_from_csr(&csr, NULL, &graph) ||
      sssp_distances(graph, 0, distances, SSSP_U32, NULL))
    return fprintf(stderr, "%s\n", sssp_last_error());
  printf("%u %u %u\n", distances[0], distances[1], distances[2]); // 0 4 7
  sssp_graph_free(graph);
}
