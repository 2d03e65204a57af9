#include "process.h"

#include <dirent.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

void in_child(void (*test)(void *data), void *data) {
  fflush(stdout);
  pid_t child = fork();
  CHECK(child >= 0);
  if (child == 0) {
    alarm(120);
    test(data);
    _exit(EXIT_SUCCESS);
  }
  int outcome;
  CHECK(waitpid(child, &outcome, 0) == child);
  if (WIFSIGNALED(outcome)) FAIL("the child ended with: %s", strsignal(WTERMSIG(outcome)));
  CHECK_EQUAL(WEXITSTATUS(outcome), EXIT_SUCCESS);
}

long process_status(const char *name) {
  FILE *file = is_emulated() ? NULL : fopen("/proc/self/status", "r");
  if (!file) return -1;
  long value = -1;
  size_t length = strlen(name);
  for (char line[256]; fgets(line, sizeof line, file);) {
    if (strncmp(line, name, length) == 0 && line[length] == ':') value = atol(line + length + 1);
  }
  fclose(file);
  return value;
}

void sleep_for(double seconds) {
  struct timespec time = {(time_t)seconds, (long)((seconds - (time_t)seconds) * 1e9)};
  nanosleep(&time, NULL);
}

void expect_threads(long count) {
  for (int tries = 0; tries < 2000 && process_status("Threads") > count; tries++) sleep_for(0.005);
  CHECK_EQUAL(process_status("Threads"), count);
}

#ifdef __linux__
int threads_with_mask(const cpu_set_t *wanted) {
  DIR *threads = opendir("/proc/self/task");
  CHECK(threads);
  int count = 0;
  for (struct dirent *entry; (entry = readdir(threads));) {
    cpu_set_t mask;
    pid_t id = atoi(entry->d_name);
    count += id > 0 && sched_getaffinity(id, sizeof mask, &mask) == 0 && CPU_EQUAL(&mask, wanted);
  }
  closedir(threads);
  return count;
}
#endif
