/* The library keeps out of its host's way: its messages, its threads, and the life of MPI. */

#include <sched.h>

#include "ranks.h"

static sssp_csr whole;
static share part;

static void check_unusable(MPI_Comm comm, const char *words) {
  sssp_mpi_graph *graph = (sssp_mpi_graph *)&part;
  CHECK_FAILS(sssp_mpi_graph_from_csr(comm, &whole, NULL, &graph), SSSP_ERR_ARGUMENT, words);
  CHECK(graph == NULL);
}

static void the_hosts_messages_and_communicator_stay_its_own(void) {
  MPI_Comm comm;
  MPI_Request waiting;
  int letter = -1;
  MPI_Comm_dup(MPI_COMM_WORLD, &comm);
  MPI_Irecv(&letter, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, comm, &waiting);
  sssp_mpi_graph *graph;
  CHECK_OK(sssp_mpi_graph_from_csr(comm, &part.csr, NULL, &graph));
  check_search(graph, &whole, &part, 0, NULL);
  MPI_Send(&rank, 1, MPI_INT, rank, 0, comm);
  MPI_Wait(&waiting, MPI_STATUS_IGNORE);
  CHECK_EQUAL(letter, rank);
  MPI_Comm_free(&comm);
  check_search(graph, &whole, &part, 1, NULL);
  sssp_mpi_graph_free(graph);
}

static void each_rank_may_have_a_graph_of_its_own(void) {
  sssp_mpi_graph *graph;
  CHECK_OK(sssp_mpi_graph_from_csr(MPI_COMM_SELF, &whole, NULL, &graph));
  check_search(graph, &whole, &(share){whole, 0}, rank, NULL);
  sssp_mpi_graph_free(graph);
}

static void ranks_share_the_cpus(void) {
#ifdef __linux__
  unsetenv("SSSP_NUM_THREADS");
  unsetenv("OMP_NUM_THREADS");
  cpu_set_t own, all;
  CHECK(sched_getaffinity(0, sizeof own, &own) == 0);
  MPI_Allreduce(&own, &all, sizeof own, MPI_BYTE, MPI_BOR, MPI_COMM_WORLD);
  long threads = threads_of_a_search(&whole, &part), total;
  MPI_Allreduce(&threads, &total, 1, MPI_LONG, MPI_SUM, MPI_COMM_WORLD);
  CHECK(total <= CPU_COUNT(&all) || total == num_ranks);
  setenv("SSSP_NUM_THREADS", "5", 1);
  CHECK_EQUAL(threads_of_a_search(&whole, &part), 5);
  unsetenv("SSSP_NUM_THREADS");
#endif
}

static void statistics_are_each_ranks_own(void) {
  sssp_statistics counts = {.struct_size = sizeof counts};
  sssp_options options = {.struct_size = sizeof options, .statistics = &counts};
  sssp_mpi_graph *graph = mpi_graph_of(&part, NULL);
  check_search(graph, &whole, &part, 0, &options);
  CHECK(counts.steps > 0 && counts.arcs_relaxed >= part.csr.num_edges);
  sssp_mpi_graph_free(graph);
}

int main(void) {
  whole = random_csr((recipe){.shape = SHAPE_GRID, .num_vertices = 2500}, (layout){0});
  check_unusable(MPI_COMM_WORLD, "MPI_Init");
  start_ranks();
  describe_case("rank %d", rank);
  part = share_of(&whole, 0);
  check_unusable(MPI_COMM_NULL, "MPI_COMM_NULL");
  CHECK_FAILS(sssp_mpi_distances(NULL, 0, NULL, SSSP_U32, NULL), SSSP_ERR_ARGUMENT,
              "graph is NULL");
  ranks_share_the_cpus();
  the_hosts_messages_and_communicator_stay_its_own();
  each_rank_may_have_a_graph_of_its_own();
  statistics_are_each_ranks_own();

  sssp_mpi_graph *late = mpi_graph_of(&part, NULL);
  MPI_Finalize();
  CHECK_FAILS(sssp_mpi_distances(late, 0, NULL, SSSP_U32, NULL), SSSP_ERR_ARGUMENT, "finalised");
  sssp_mpi_graph_free(late);
  sssp_mpi_graph_free(NULL);
  share_free(&part);
  csr_free(&whole);
  return 0;
}
