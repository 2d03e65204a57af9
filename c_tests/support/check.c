/* Checks, and the report of the first that fails. */

#include <inttypes.h>
#include <stdarg.h>

#include "support.h"

static _Thread_local char current_case[512];

void describe_case(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(current_case, sizeof current_case, format, arguments);
  va_end(arguments);
}

void skipped(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  printf("skipped: ");
  vprintf(format, arguments);
  printf("\n");
  va_end(arguments);
}

bool is_emulated(void) { return getenv("SSSP_TEST_EMULATED") != NULL; }

bool is_light(void) { return getenv("SSSP_TEST_LIGHT") != NULL; }

void fail_at(const char *file, int line, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fprintf(stderr, "%s:%d: ", file, line);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
  fprintf(stderr, "\n");
  if (*current_case) fprintf(stderr, "  case: %s\n", current_case);
  if (*current_context()) fprintf(stderr, "  context: %s\n", current_context());
  exit(EXIT_FAILURE);
}

void check_equal(const char *file, int line, const char *text, uint64_t actual, uint64_t expected) {
  if (actual != expected) {
    fail_at(file, line, "%s is %" PRIu64 ", not %" PRIu64, text, actual, expected);
  }
}

void check_status(const char *file, int line, const char *text, sssp_status actual,
                  sssp_status expected, const char *words) {
  const char *message = actual == SSSP_OK ? "" : sssp_last_error();
  if (actual != expected) {
    fail_at(file, line, "%s gave status %d (%s), not %d", text, actual, message, expected);
  }
  if (actual != SSSP_OK && (!*message || !strstr(message, words))) {
    fail_at(file, line, "%s said \"%s\", which lacks \"%s\"", text, message, words);
  }
}

void check_distances(const char *file, int line, const void *actual, const void *expected,
                     uint64_t count, sssp_type type) {
  size_t size = type_size(type);
  if (memcmp(actual, expected, count * size) == 0) return;
  uint64_t at = 0;
  while (memcmp((const char *)actual + at * size, (const char *)expected + at * size, size) == 0) {
    at++;
  }
  fail_at(file, line, "%s distances[%" PRIu64 "] is %.17g, not %.17g", type_name(type), at,
          distance_at(actual, type, at), distance_at(expected, type, at));
}

void *allocate(size_t count, size_t size) {
  void *memory = calloc(count ? count : 1, size);
  if (!memory) FAIL("the test could not allocate %zu times %zu bytes", count, size);
  return memory;
}

const char *real_graph(const char *name) {
  static char path[4096];
  const char *folder = getenv("SSSP_GRAPHS");
  if (!folder || !*folder) {
    skipped("%s, since SSSP_GRAPHS names no folder of real graphs", name);
    return NULL;
  }
  snprintf(path, sizeof path, "%s/%s", folder, name);
  return path;
}
