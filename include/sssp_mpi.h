/* sssp over MPI: shortest paths in a graph whose rows are spread across ranks. MIT licence.
 *
 * Every call is collective, and a graph takes one call at a time. MPI is called only from the
 * calling thread, so MPI_THREAD_FUNNELED is enough, and is neither initialised nor finalised.
 *
 * Bad input, a failed allocation or a cancel on any rank gives every rank the same status, and a
 * message in sssp_last_error that starts with the least such rank. Only a NULL graph or an unusable
 * communicator, which leave no way to reach the others, fails on its rank alone. A failure of MPI
 * itself goes to the communicator's error handler, and is SSSP_ERR_IO if that returns. The
 * graph can then only be freed, and its communicator and the buffers being sent are never released.
 *
 * Of sssp_options, the context, the progress callback and the statistics apply, and each rank has
 * its own. With no context, a rank has SSSP_NUM_THREADS or OMP_NUM_THREADS threads, or else shares
 * its CPUs evenly with the other ranks that may run on them. But under MPI_THREAD_SINGLE, which is
 * what a plain MPI_Init usually gives, a rank that names no count has one thread. */

#ifndef SSSP_MPI_H
#define SSSP_MPI_H

#include <mpi.h>

#include "sssp.h"

#ifdef __cplusplus
extern "C" {
#endif

/** One rank's share of a validated graph, and a private duplicate of its communicator. */
typedef struct sssp_mpi_graph sssp_mpi_graph;

/**
 * Makes a graph of every rank's rows. Ranks own consecutive vertices in rank order, as in ParMETIS
 * and PETSc, and may be uneven or empty.
 *
 * In `local`, `num_vertices` and `num_edges` count this rank's rows, the offsets start at
 * `index_base`, and the targets are global ids. All ranks have one index base and one weight type.
 * The arrays are never written, and must stay alive and unchanged until the graph is freed.
 *
 * The checks are those of `sssp_graph_from_csr`. A rank's vertices, with those of other ranks that
 * its arcs lead to, may number 2^32 - 2; the whole graph has no limit.
 */
sssp_status sssp_mpi_graph_from_csr(MPI_Comm comm, const sssp_csr *local,
                                    const sssp_options *options, sssp_mpi_graph **graph);

/**
 * Writes the distance from `source`, a global id, of each of this rank's vertices. The types, the
 * mark of the unreachable and overflow are as in `sssp_distances`, and the distances are the same
 * bit for bit. A rank with no vertices may pass NULL. A negative weight is `SSSP_ERR_WEIGHT`.
 *
 * All ranks must give the same source and type.
 */
sssp_status sssp_mpi_distances(const sssp_mpi_graph *graph, uint64_t source, void *local_distances,
                               sssp_type distance_type, const sssp_options *options);

/**
 * As `sssp_mpi_distances`, by rho-stepping: in each step a rank extracts at most about its `rho`
 * nearest vertices. All ranks give the same `rho`; with `SSSP_AUTO` the library chooses.
 */
sssp_status sssp_mpi_rho(const sssp_mpi_graph *graph, uint64_t source, uint64_t rho,
                         void *local_distances, sssp_type distance_type,
                         const sssp_options *options);

/**
 * As `sssp_mpi_distances`, by delta*-stepping: each step raises the threshold by `delta`. All ranks
 * give the same `delta`; with `SSSP_AUTO` the library chooses.
 */
sssp_status sssp_mpi_delta_star(const sssp_mpi_graph *graph, uint64_t source, double delta,
                                void *local_distances, sssp_type distance_type,
                                const sssp_options *options);

/**
 * The general call, which also gives parents. All ranks give the same `query`: its distance type,
 * its sources, a cutoff if wanted, and the default algorithm, rho-stepping, delta*-stepping or
 * Bellman-Ford. `local_output` may have `distances` and `parents`, each with an entry for each of
 * this rank's vertices. Any other field of either is `SSSP_ERR_ARGUMENT`.
 *
 * Parents are global ids, and are those that `sssp_solve` gives for the whole graph.
 */
sssp_status sssp_mpi_solve(const sssp_mpi_graph *graph, const sssp_query *query,
                           const sssp_output *local_output, const sssp_options *options);

/**
 * Frees a graph and its communicator. The arrays stay the caller's. NULL does nothing, and after
 * MPI_Finalize it only frees memory.
 */
void sssp_mpi_graph_free(sssp_mpi_graph *graph);

#ifdef __cplusplus
}
#endif

#endif
