/* More than 2^32 arcs, in little memory: one small file is mapped many times over. */

#include <sys/mman.h>
#include <unistd.h>

#include "support/methods.h"

/* The rows of the first ROWS vertices are each the file. Then comes one row of its own. */
enum { ROW_ARCS = 1 << 21, ROWS = 2049, LAST_ARCS = 3, VERTICES = ROWS + 3 };

typedef struct pair {
  uint32_t target, weight;
} pair;

static pair *map_rows(void) {
  size_t row_bytes = ROW_ARCS * sizeof(pair);
  pair *row = allocate(ROW_ARCS, sizeof(pair));
  for (uint32_t i = 0; i < ROW_ARCS; i++) row[i] = (pair){i % (ROWS + 1), 10 + i % (ROWS + 1)};
  FILE *file = tmpfile();
  CHECK(file && fwrite(row, row_bytes, 1, file) == 1 && fflush(file) == 0);
  free(row);

  int flags = MAP_PRIVATE | MAP_ANONYMOUS;
  char *all = mmap(NULL, (ROWS + 1) * row_bytes, PROT_NONE, flags | MAP_NORESERVE, -1, 0);
  CHECK(all != MAP_FAILED);
  for (size_t i = 0; i < ROWS; i++) {
    char *at = all + i * row_bytes;
    CHECK(mmap(at, row_bytes, PROT_READ, MAP_SHARED | MAP_FIXED, fileno(file), 0) == at);
  }
  CHECK(mprotect(all + ROWS * row_bytes, row_bytes, PROT_READ | PROT_WRITE) == 0);
  fclose(file);
  return (pair *)all;
}

int main(void) {
  if (!getenv("SSSP_TEST_HUGE") || sizeof(size_t) < 8) {
    skipped("2^32 arcs take a while; set SSSP_TEST_HUGE=1, on a 64-bit system");
    return EXIT_SKIPPED;
  }
  static uint64_t offsets[VERTICES + 1];
  uint64_t last_row = (uint64_t)ROWS * ROW_ARCS, num_arcs = last_row + LAST_ARCS;
  for (uint64_t v = 0; v <= VERTICES; v++) offsets[v] = v <= ROWS ? v * ROW_ARCS : num_arcs;
  pair *arcs = map_rows();
  sssp_csr csr = {.struct_size = sizeof csr, .num_vertices = VERTICES, .num_edges = num_arcs};
  csr.offsets = (sssp_array){offsets, SSSP_U64, 0};
  csr.targets = (sssp_array){&arcs->target, SSSP_U32, sizeof(pair)};
  csr.weights = (sssp_array){&arcs->weight, SSSP_U32, sizeof(pair)};

  /* Only arcs whose index needs 33 bits lead to the vertex after ROWS. */
  arcs[last_row] = (pair){ROWS + 1, 9};
  arcs[last_row + 1] = (pair){ROWS + 1, 7};
  arcs[last_row + 2] = (pair){VERTICES, 1};
  sssp_graph *graph;
  CHECK_FAILS(sssp_graph_from_csr(&csr, NULL, &graph), SSSP_ERR_GRAPH, "targets[4297064450]");
  arcs[last_row + 2].target = 0;
  graph = graph_of(&csr, NULL);

  static uint32_t distances[VERTICES];
  CHECK_OK(sssp_distances(graph, 0, distances, SSSP_U32, NULL));
  for (uint32_t v = 1; v <= ROWS; v++) CHECK_EQUAL(distances[v], 10 + v);
  CHECK_EQUAL(distances[ROWS + 1], 10 + ROWS + 7);
  CHECK_EQUAL(distances[ROWS + 2], UINT32_MAX);
  sssp_graph_free(graph);
}
