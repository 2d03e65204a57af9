/* Searches an igraph graph, and checks the answers against igraph's own Dijkstra and betweenness.
 *
 * igraph keeps a list of edges, so one pass puts them in rows; igraph's vectors then serve as the
 * CSR arrays. */

#include <igraph.h>
#include <math.h>
#include <sssp.h>
#include <stdio.h>

enum { VERTICES = 1000, EDGES = 5000 };

/* Follows an edge both ways if the graph is undirected. */
static void make_rows(const igraph_t *host, const igraph_vector_t *edge_weights,
                      igraph_vector_int_t *offsets, igraph_vector_int_t *targets,
                      igraph_vector_t *weights) {
  igraph_vector_int_t edges;
  igraph_vector_int_init(&edges, 0);
  igraph_vector_int_init(offsets, 1);
  igraph_vector_int_init(targets, 0);
  igraph_vector_init(weights, 0);
  for (igraph_integer_t v = 0; v < igraph_vcount(host); v++) {
    igraph_incident(host, &edges, v, IGRAPH_OUT);
    for (igraph_integer_t i = 0; i < igraph_vector_int_size(&edges); i++) {
      igraph_vector_int_push_back(targets, IGRAPH_OTHER(host, VECTOR(edges)[i], v));
      igraph_vector_push_back(weights, VECTOR(*edge_weights)[VECTOR(edges)[i]]);
    }
    igraph_vector_int_push_back(offsets, igraph_vector_int_size(targets));
  }
  igraph_vector_int_destroy(&edges);
}

static sssp_status solve(const igraph_t *host, const igraph_vector_t *edge_weights,
                         double *distances, double *betweenness) {
  igraph_vector_int_t offsets, targets;
  igraph_vector_t weights;
  make_rows(host, edge_weights, &offsets, &targets, &weights);
  sssp_type index_type = sizeof(igraph_integer_t) == 8 ? SSSP_I64 : SSSP_I32;
  sssp_csr csr = {.struct_size = sizeof csr,
                  .num_vertices = igraph_vcount(host),
                  .num_edges = igraph_vector_int_size(&targets),
                  .offsets = {VECTOR(offsets), index_type, 0},
                  .targets = {VECTOR(targets), index_type, 0},
                  .weights = {VECTOR(weights), SSSP_F64, 0}};
  sssp_graph *graph;
  sssp_status status = sssp_graph_from_csr(&csr, NULL, &graph);
  if (status == SSSP_OK) status = sssp_distances(graph, 0, distances, SSSP_F64, NULL);
  static uint64_t all[VERTICES];
  for (int v = 0; v < VERTICES; v++) all[v] = v;
  sssp_demand demand = {sizeof demand, all, VERTICES, .ties = SSSP_TIES_SPLIT};
  if (status == SSSP_OK) status = sssp_flows(graph, &demand, NULL, betweenness, NULL, NULL);
  sssp_graph_free(graph);
  igraph_vector_destroy(&weights);
  igraph_vector_int_destroy(&targets);
  igraph_vector_int_destroy(&offsets);
  return status;
}

static int count_differences(igraph_bool_t directed) {
  igraph_t host;
  igraph_vector_t weights, central;
  igraph_matrix_t expected;
  igraph_erdos_renyi_game_gnm(&host, VERTICES, EDGES, directed, IGRAPH_NO_LOOPS);
  igraph_vector_init(&weights, EDGES);
  for (int edge = 0; edge < EDGES; edge++) VECTOR(weights)[edge] = RNG_INTEGER(1, 9) / 4.0;
  igraph_matrix_init(&expected, 0, 0);
  igraph_distances_dijkstra(&host, &expected, igraph_vss_1(0), igraph_vss_all(), &weights,
                            IGRAPH_OUT);
  igraph_vector_init(&central, 0);
  igraph_betweenness(&host, &central, igraph_vss_all(), directed, &weights);

  static double distances[VERTICES], through[VERTICES];
  int differences = solve(&host, &weights, distances, through) != SSSP_OK;
  if (differences) fprintf(stderr, "%s\n", sssp_last_error());
  for (int v = 0; v < VERTICES; v++) differences += distances[v] != MATRIX(expected, 0, v);
  /* In an undirected graph, igraph counts a pair once for both ways. */
  for (int v = 0; v < VERTICES; v++) {
    differences +=
        !(fabs(through[v] / (directed ? 1 : 2) - VECTOR(central)[v]) <= 1e-10 * through[v]);
  }
  igraph_vector_destroy(&central);
  igraph_matrix_destroy(&expected);
  igraph_vector_destroy(&weights);
  igraph_destroy(&host);
  return differences;
}

int main(void) {
  igraph_rng_seed(igraph_rng_default(), 1);
  int differences = count_differences(IGRAPH_DIRECTED) + count_differences(IGRAPH_UNDIRECTED);
  printf("%d values differ from igraph's\n", differences);
  return differences != 0;
}
