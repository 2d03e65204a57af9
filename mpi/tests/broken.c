/* When MPI itself fails, it is left with no request on memory that the library has freed.
 * The failures come through MPI's profiling interface, at the same call on every rank. */

#include "ranks.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { VERTICES = 4000, MOST_REQUESTS = 16 };

typedef enum { RECEIVE, SEND, WAIT, NUM_CALLS } call;

/* What the exchange in hand has posted. */
static struct {
  MPI_Request *request;
  const void *sent; /* NULL for a receive */
  void *copy;
  int bytes;
  bool ended;
} posted[MOST_REQUESTS];
static int num_posted, exchanges, calls[NUM_CALLS];

static call failing_call;
static int failing_exchange = -1;

/* The second receive or send fails, so that one of its kind is pending. */
static bool fails(call made) {
  int earlier = calls[made]++;
  return made == failing_call && exchanges == failing_exchange && earlier == (made != WAIT);
}

static void note(MPI_Request *request, const void *sent, int bytes) {
  CHECK(num_posted < MOST_REQUESTS);
  posted[num_posted].request = request;
  posted[num_posted].sent = sent;
  posted[num_posted].copy = sent ? memcpy(allocate(bytes, 1), sent, bytes) : NULL;
  posted[num_posted].bytes = bytes;
  posted[num_posted++].ended = false;
}

static void forget_posted(void) {
  while (num_posted > 0) free(posted[--num_posted].copy);
  memset(calls, 0, sizeof calls);
}

static void note_end(const MPI_Request *request, bool is_complete) {
  for (int i = 0; i < num_posted; i++) {
    if (posted[i].request == request) posted[i].ended = is_complete || posted[i].sent;
  }
}

int MPI_Irecv(void *data, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm,
              MPI_Request *request) {
  if (fails(RECEIVE)) return MPI_ERR_OTHER;
  note(request, NULL, count);
  return PMPI_Irecv(data, count, type, from, tag, comm, request);
}

int MPI_Isend(const void *data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
              MPI_Request *request) {
  if (fails(SEND)) return MPI_ERR_OTHER;
  note(request, data, count);
  return PMPI_Isend(data, count, type, to, tag, comm, request);
}

int MPI_Waitall(int count, MPI_Request *requests, MPI_Status *statuses) {
  if (fails(WAIT)) return MPI_ERR_OTHER;
  forget_posted();
  exchanges++;
  return PMPI_Waitall(count, requests, statuses);
}

int MPI_Wait(MPI_Request *request, MPI_Status *status) {
  note_end(request, true);
  return PMPI_Wait(request, status);
}

int MPI_Request_free(MPI_Request *request) {
  note_end(request, false);
  return PMPI_Request_free(request);
}

static void check_nothing_dangles(void) {
  CHECK(num_posted > 0);
  for (int i = 0; i < num_posted; i++) {
    CHECK(posted[i].ended);
    CHECK(!posted[i].sent || memcmp(posted[i].sent, posted[i].copy, posted[i].bytes) == 0);
  }
  forget_posted();
}

/* Whether making a graph and searching it gets as far as the exchange that fails. */
static bool meets_the_failure(const share *part) {
  static double distances[VERTICES];
  sssp_mpi_graph *graph;
  exchanges = 0;
  sssp_status status = sssp_mpi_graph_from_csr(MPI_COMM_WORLD, &part->csr, NULL, &graph);
  if (graph) status = sssp_mpi_distances(graph, 0, distances, SSSP_F64, NULL);
  if (status != SSSP_OK) CHECK_FAILS(status, SSSP_ERR_IO, "MPI failed");
  if (status != SSSP_OK && graph) {
    CHECK_FAILS(sssp_mpi_distances(graph, 0, distances, SSSP_F64, NULL), SSSP_ERR_ARGUMENT,
                "an earlier call");
  }
  sssp_mpi_graph_free(graph);
  return status != SSSP_OK;
}

int main(void) {
#ifdef __GLIBC__
  mallopt(M_PERTURB, 0x5a); /* Freed memory is overwritten. */
#endif
  start_ranks();
  sssp_csr whole = random_csr((recipe){.num_vertices = VERTICES}, (layout){0});
  share part = share_of(&whole, 0);
  for (failing_call = RECEIVE; failing_call < NUM_CALLS; failing_call++) {
    for (failing_exchange = 0; meets_the_failure(&part); failing_exchange++) {
      describe_case("rank %d, call %d of exchange %d", rank, failing_call, failing_exchange);
      check_nothing_dangles();
    }
    CHECK(failing_exchange > 3);
  }
  /* No stray message reaches a new graph. */
  failing_exchange = -1;
  sssp_mpi_graph *graph = mpi_graph_of(&part, NULL);
  check_search(graph, &whole, &part, 0, NULL);
  sssp_mpi_graph_free(graph);
  share_free(&part);
  csr_free(&whole);
  return MPI_Finalize();
}
