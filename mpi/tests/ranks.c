#include "ranks.h"

#include "support/process.h"

int rank, num_ranks;

void start_ranks(void) {
  int provided;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &num_ranks);
}

static uint64_t first_vertex(uint64_t vertices, uint64_t seed, int of_rank) {
  if (seed == 0 || of_rank == num_ranks) return vertices * of_rank / num_ranks;
  uint64_t first = 0;
  for (int before = 0; before < of_rank; before++) {
    if (random_below(&seed, 4) > 0) first += random_below(&seed, 2 * vertices / num_ranks + 1);
  }
  return first < vertices ? first : vertices;
}

share share_of(const sssp_csr *whole, uint64_t seed) {
  share part = {*whole, first_vertex(whole->num_vertices, seed, rank)};
  sssp_csr *csr = &part.csr;
  csr->num_vertices = first_vertex(whole->num_vertices, seed, rank + 1) - part.first;
  uint64_t skipped_arcs = integer_at(whole->offsets, part.first) - whole->index_base;
  csr->offsets.data = allocate(csr->num_vertices + 1, type_size(csr->offsets.type));
  csr->offsets.stride = 0;
  for (uint64_t v = 0; v <= csr->num_vertices; v++) {
    set_integer(csr->offsets, v, integer_at(whole->offsets, part.first + v) - skipped_arcs);
  }
  csr->num_edges = integer_at(csr->offsets, csr->num_vertices) - csr->index_base;
  csr->targets.data = element(whole->targets, skipped_arcs);
  if (whole->weights.data) csr->weights.data = element(whole->weights, skipped_arcs);
  if (csr->num_edges == 0) csr->targets = (sssp_array){NULL, 0, 0};
  if (csr->num_edges == 0 && whole->num_edges > 0) csr->weights = csr->targets;
  return part;
}

void share_free(share *share) { free((void *)share->csr.offsets.data); }

sssp_mpi_graph *mpi_graph_of(const share *share, const sssp_options *options) {
  sssp_mpi_graph *graph;
  CHECK_OK(sssp_mpi_graph_from_csr(MPI_COMM_WORLD, &share->csr, options, &graph));
  return graph;
}

void check_search(const sssp_mpi_graph *graph, const sssp_csr *whole, const share *share,
                  uint64_t source, const sssp_options *options) {
  double *expected = allocate(whole->num_vertices, sizeof(double));
  double *actual = allocate(share->csr.num_vertices, sizeof(double));
  CHECK_OK(dijkstra(whole, source, expected, SSSP_F64));
  CHECK_OK(sssp_mpi_distances(graph, source, actual, SSSP_F64, options));
  CHECK_DISTANCES(actual, expected + share->first, share->csr.num_vertices, SSSP_F64);
  free(expected);
  free(actual);
}

long threads_of_a_search(const sssp_csr *whole, const share *share) {
  long before = process_status("Threads");
  sssp_mpi_graph *graph = mpi_graph_of(share, NULL);
  check_search(graph, whole, share, 0, NULL);
  long threads = process_status("Threads") - before + 1;
  sssp_mpi_graph_free(graph);
  expect_threads(before);
  return threads;
}
