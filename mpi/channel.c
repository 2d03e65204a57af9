#define _GNU_SOURCE
#include "channel.h"

#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

/* The communicator is private, and messages between two ranks keep their order. */
enum { TAG = 0 };
/* The most CPUs that Linux can be built for. */
enum { MAX_CPUS = 8192 };

/* Returns the words for a failed MPI call from the function in hand. */
#define TRY(self, call) \
  do { \
    int code = (call); \
    if (code != MPI_SUCCESS) return describe(self, code); \
  } while (0)

static const char *describe(channel *self, int code) {
  char text[MPI_MAX_ERROR_STRING] = "";
  int length;
  MPI_Error_string(code, text, &length);
  snprintf(self->failure, sizeof self->failure, "MPI failed: %s", text);
  return self->failure;
}

/* After a failure, stray messages may be under way, which a later call would take for its own. */
static bool is_broken(const channel *self) { return self->failure[0] != '\0'; }

static bool mpi_is_running(void) {
  int started = 0, ended = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  return started && !ended;
}

static void combine(void *from, void *into, int *count, MPI_Datatype *type) {
  (void)type;
  const tally *other = from;
  for (tally *total = into; total < (tally *)into + *count; total++, other++) {
    for (int i = 0; i < TALLY_SUMS; i++) total->sums[i] += other->sums[i];
    for (int i = 0; i < TALLY_MINIMA; i++) {
      if (other->minima[i] < total->minima[i]) total->minima[i] = other->minima[i];
    }
  }
}

static const char *reduce(void *state, tally *total) {
  channel *self = state;
  TRY(self, MPI_Allreduce(MPI_IN_PLACE, total, 1, self->tally_type, self->tally_op, self->comm));
  return NULL;
}

static const char *broadcast(void *state, void *data, uint32_t bytes, uint32_t root) {
  channel *self = state;
  TRY(self, MPI_Bcast(data, (int)bytes, MPI_BYTE, (int)root, self->comm));
  return NULL;
}

static const char *all_to_all(void *state, const void *sent, void *received, uint32_t bytes) {
  channel *self = state;
  TRY(self, MPI_Alltoall(sent, (int)bytes, MPI_BYTE, received, (int)bytes, MPI_BYTE, self->comm));
  return NULL;
}

/* Starts the receives and then the sends, counts them in `*posted`, and waits for all. */
static const char *post_and_wait(channel *self, const message *sent, uint32_t sends,
                                 const message *received, uint32_t receives, uint32_t *posted) {
  for (const message *in = received; in < received + receives; in++, ++*posted) {
    TRY(self, MPI_Irecv(in->data, (int)in->bytes, MPI_BYTE, (int)in->rank, TAG, self->comm,
                        &self->requests[*posted]));
  }
  for (const message *out = sent; out < sent + sends; out++, ++*posted) {
    TRY(self, MPI_Isend(out->data, (int)out->bytes, MPI_BYTE, (int)out->rank, TAG, self->comm,
                        &self->requests[*posted]));
  }
  TRY(self, MPI_Waitall((int)*posted, self->requests, self->statuses));
  return NULL;
}

/* Ends the requests that a failure has left. A cancelled receive ends whatever the other rank does.
 * A send may not be cancellable, and waiting for it could take for ever, so it is let go. */
static void abandon(channel *self, uint32_t posted, uint32_t receives) {
  for (uint32_t i = 0; i < posted; i++) {
    MPI_Request *request = &self->requests[i];
    if (*request == MPI_REQUEST_NULL) continue;
    if (i < receives) {
      MPI_Cancel(request);
      MPI_Wait(request, MPI_STATUS_IGNORE);
    } else {
      MPI_Request_free(request);
    }
  }
}

static const char *exchange(void *state, const message *sent, uint32_t sends, message *received,
                            uint32_t receives) {
  channel *self = state;
  uint32_t posted = 0;
  const char *failure = post_and_wait(self, sent, sends, received, receives, &posted);
  if (failure) {
    abandon(self, posted, receives);
    return failure;
  }
  for (uint32_t i = 0; i < receives; i++) {
    int bytes;
    TRY(self, MPI_Get_count(&self->statuses[i], MPI_BYTE, &bytes));
    received[i].bytes = (uint32_t)bytes;
  }
  return NULL;
}

/* Sets a flag for each CPU that this thread may run on; where that is unknown, for CPU 0. */
static void mark_cpus(bool *own) {
#ifdef __linux__
  cpu_set_t mask[MAX_CPUS / CPU_SETSIZE];
  if (sched_getaffinity(0, sizeof mask, mask) == 0) {
    for (int cpu = 0; cpu < MAX_CPUS; cpu++) own[cpu] = CPU_ISSET_S(cpu, sizeof mask, mask);
    return;
  }
#endif
  own[0] = true;
}

static const char *count_sharers(channel *self) {
  bool own[MAX_CPUS] = {false};
  unsigned short ranks[MAX_CPUS];
  mark_cpus(own);
  for (int cpu = 0; cpu < MAX_CPUS; cpu++) ranks[cpu] = own[cpu];
  MPI_Comm node;
  TRY(self, MPI_Comm_split_type(self->comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node));
  int summed = MPI_Allreduce(MPI_IN_PLACE, ranks, MAX_CPUS, MPI_UNSIGNED_SHORT, MPI_SUM, node);
  MPI_Comm_free(&node);
  TRY(self, summed);
  for (int cpu = 0; cpu < MAX_CPUS; cpu++) {
    if (own[cpu] && ranks[cpu] > self->sharers) self->sharers = ranks[cpu];
  }
  return NULL;
}

const char *sssp_channel_open(channel *self, MPI_Comm comm) {
  *self =
      (channel){.comm = MPI_COMM_NULL, .tally_type = MPI_DATATYPE_NULL, .tally_op = MPI_OP_NULL};
  if (!mpi_is_running()) return "MPI is not running; call between MPI_Init and MPI_Finalize";
  if (comm == MPI_COMM_NULL) return "the communicator is MPI_COMM_NULL";
  int has_two_groups;
  TRY(self, MPI_Comm_test_inter(comm, &has_two_groups));
  if (has_two_groups) return "the communicator is an intercommunicator; merge its two groups";

  TRY(self, MPI_Query_thread(&self->thread_level));
  TRY(self, MPI_Comm_dup(comm, &self->comm));
  TRY(self, MPI_Comm_rank(self->comm, &self->rank));
  TRY(self, MPI_Comm_size(self->comm, &self->size));
  TRY(self, MPI_Type_contiguous(TALLY_SUMS + TALLY_MINIMA, MPI_UINT64_T, &self->tally_type));
  TRY(self, MPI_Type_commit(&self->tally_type));
  TRY(self, MPI_Op_create(combine, true, &self->tally_op));
  self->requests = calloc(2 * (size_t)self->size, sizeof(MPI_Request));
  self->statuses = calloc(2 * (size_t)self->size, sizeof(MPI_Status));
  return count_sharers(self);
}

void sssp_channel_close(channel *self) {
  free(self->requests);
  free(self->statuses);
  if (!mpi_is_running()) return;
  if (self->tally_op != MPI_OP_NULL) MPI_Op_free(&self->tally_op);
  if (self->tally_type != MPI_DATATYPE_NULL) MPI_Type_free(&self->tally_type);
  /* The next communicator could take the place of a broken one, and get its stray messages. */
  if (self->comm != MPI_COMM_NULL && !is_broken(self)) MPI_Comm_free(&self->comm);
}

sssp_link sssp_channel_link(channel *self, const char *refusal) {
  sssp_link link = {.version = {SSSP_VERSION_MAJOR, SSSP_VERSION_MINOR, SSSP_VERSION_PATCH},
                    .refusal = refusal,
                    .state = self,
                    .reduce = reduce,
                    .broadcast = broadcast,
                    .all_to_all = all_to_all,
                    .exchange = exchange};
  if (self && !mpi_is_running()) {
    link.refusal = "MPI has been finalised";
  } else if (self && is_broken(self)) {
    link.refusal = "MPI failed in an earlier call on this graph; free it and make another";
  } else if (self) {
    link.rank = (uint32_t)self->rank;
    link.size = (uint32_t)self->size;
    link.sharers = (uint32_t)self->sharers;
    link.allows_threads = self->thread_level >= MPI_THREAD_FUNNELED;
  }
  return link;
}
