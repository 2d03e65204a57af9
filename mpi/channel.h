/* A private duplicate of a communicator, and every MPI call that the library makes. */

#ifndef SSSP_CHANNEL_H
#define SSSP_CHANNEL_H

#include <mpi.h>

#include "private.h"

#pragma GCC visibility push(hidden)

typedef struct channel {
  MPI_Comm comm;
  MPI_Datatype tally_type;
  MPI_Op tally_op;
  int rank, size, sharers, thread_level;
  /* Two for each rank; NULL if there was no memory. */
  MPI_Request *requests;
  MPI_Status *statuses;
  /* Empty until an MPI call fails. */
  char failure[MPI_MAX_ERROR_STRING + 16];
} channel;

/* Collective. Returns NULL, or why `comm` cannot be used. Close the channel in either case. */
const char *sssp_channel_open(channel *self, MPI_Comm comm);
void sssp_channel_close(channel *self);
/* The callbacks of an open channel, or with NULL of none. */
sssp_link sssp_channel_link(channel *self, const char *refusal);

#pragma GCC visibility pop

#endif
