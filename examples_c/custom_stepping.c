/* A new stepping algorithm: each step reaches halfway from the queue's minimum to its mean. */

#include <sssp.h>
#include <stdio.h>

static void add_key(void *sum, uint64_t id, const void *key) {
  (void)id;
  *(double *)sum += *(const double *)key;
}

static double halfway(void *data, sssp_labpq *queue) {
  uint64_t size = 1;
  double least = 0, sum = 0;
  sssp_labpq_size(queue, &size);
  sssp_labpq_minimum(queue, &least);
  sssp_labpq_reduce(queue, add_key, &sum);
  ++*(int *)data;
  return (least + sum / (double)size) / 2;
}

int main(void) {
  uint32_t offsets[] = {0, 2, 3, 4, 4}, targets[] = {1, 2, 2, 3};
  double weights[] = {1, 5, 2, 1}, distances[4];
  sssp_csr csr = {.struct_size = sizeof csr, .num_vertices = 4, .num_edges = 4};
  csr.offsets = (sssp_array){offsets, SSSP_U32, 0};
  csr.targets = (sssp_array){targets, SSSP_U32, 0};
  csr.weights = (sssp_array){weights, SSSP_F64, 0};
  int steps = 0;
  sssp_policy policy = {.struct_size = sizeof policy, .threshold = halfway, .data = &steps};
  sssp_graph *graph;
  if (sssp_graph_from_csr(&csr, NULL, &graph) ||
      sssp_custom(graph, 0, &policy, distances, SSSP_F64, NULL)) {
    fprintf(stderr, "%s\n", sssp_last_error());
    return 1;
  }
  printf("vertex 3 is at %g, after %d steps\n", distances[3], steps);
  sssp_graph_free(graph);
  return distances[3] != 4 || steps != 4;
}
