/* Children, and what Linux says of this process. */

#ifndef PROCESS_H
#define PROCESS_H

#include "support.h"

/* Runs `test` in a child process, which must return from it within two minutes. */
void in_child(void (*test)(void *data), void *data);
/* A number from /proc/self/status, such as "Threads" or "VmSize" (in KiB);
 * -1 if there is none, or it would be an emulator's. */
long process_status(const char *name);
/* Checks that the process has `count` threads, once those that were joined have left. */
void expect_threads(long count);
void sleep_for(double seconds);

#ifdef __linux__
#include <sched.h>

/* How many of the process's threads may run on just these CPUs. */
int threads_with_mask(const cpu_set_t *wanted);
#endif

#endif
