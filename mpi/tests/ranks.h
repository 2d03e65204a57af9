/* What the MPI tests share. Every rank builds the same whole graph, and hands over its rows. */

#ifndef RANKS_H
#define RANKS_H

#include <sssp_mpi.h>

#include "support/support.h"

extern int rank, num_ranks;

/* Starts MPI with MPI_THREAD_FUNNELED, and sets the two above. */
void start_ranks(void);

/* This rank's rows of a whole graph. Only the offsets are its own. */
typedef struct share {
  sssp_csr csr;
  uint64_t first; /* the vertices of the ranks before */
} share;

/* With a `seed` of 0 the shares are even. With any other they are not, and some are empty. */
share share_of(const sssp_csr *whole, uint64_t seed);
void share_free(share *share);
/* sssp_mpi_graph_from_csr on all ranks, which must succeed. */
sssp_mpi_graph *mpi_graph_of(const share *share, const sssp_options *options);
/* Checks that the distances from `source` are this rank's share of Dijkstra's. */
void check_search(const sssp_mpi_graph *graph, const sssp_csr *whole, const share *share,
                  uint64_t source, const sssp_options *options);
/* The threads of a rank that names no context, the caller's among them. */
long threads_of_a_search(const sssp_csr *whole, const share *share);

#endif
