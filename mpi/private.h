/* What libsssp exports for libsssp_mpi alone; src/ffi/distributed.rs is the other side. It may
 * change in any release, so the two libraries check that they are of the same one. */

#ifndef SSSP_PRIVATE_H
#define SSSP_PRIVATE_H

#include <sssp.h>

enum { TALLY_SUMS = 3, TALLY_MINIMA = 5 };

typedef struct tally {
  uint64_t sums[TALLY_SUMS];
  uint64_t minima[TALLY_MINIMA];
} tally;

/* Bytes for one rank, or room for bytes from it. */
typedef struct message {
  void *data;
  uint32_t bytes;
  uint32_t rank;
} message;

/* A communicator, as callbacks. Each returns NULL, or words for its failure. */
typedef struct sssp_link {
  int32_t version[3];
  uint32_t rank;
  uint32_t size;           /* 0 if there is no communicator, and so nothing to call */
  uint32_t sharers;        /* the most ranks that may run on any one of this rank's CPUs */
  uint32_t allows_threads; /* MPI's level is MPI_THREAD_FUNNELED or above */
  const char *refusal;     /* why this rank cannot go on, or NULL */
  void *state;
  const char *(*reduce)(void *state, tally *tally);
  const char *(*broadcast)(void *state, void *data, uint32_t bytes, uint32_t root);
  const char *(*all_to_all)(void *state, const void *sent, void *received, uint32_t block_bytes);
  /* At most one message each way for each rank. It sets the `bytes` of those received.
   * After a failure nothing more is received, but MPI may read what was sent at any later time. */
  const char *(*exchange)(void *state, const message *sent, uint32_t sends, message *received,
                          uint32_t receives);
} sssp_link;

typedef struct sssp_part sssp_part;

sssp_status sssp_private_part_create(const sssp_link *link, const sssp_csr *local,
                                     const sssp_options *options, sssp_part **part);
sssp_status sssp_private_part_solve(const sssp_link *link, const sssp_part *part,
                                    const sssp_query *query, const sssp_output *output,
                                    const sssp_options *options);
void sssp_private_part_free(sssp_part *part);

#endif
