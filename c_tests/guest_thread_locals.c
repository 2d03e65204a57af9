/* glibc takes a host's thread-local data out of the stack of every thread, the library's too. */

#include "support/methods.h"

_Thread_local volatile char work_array[6 << 20];

static void every_call_has_stack_enough(const sssp_options *options) {
  sssp_csr csr = random_csr(
      (recipe){.shape = SHAPE_GRID, .num_vertices = is_light() ? 2000 : 200000}, (layout){0});
  check_methods("beside thread-local data", EVERY_CALL, &csr, SSSP_U32, options);
  csr_free(&csr);
}

int main(void) {
  work_array[0] = 1;
  sssp_options options = options_with_threads(4);
  every_call_has_stack_enough(&options);
  sssp_context_free(options.context);
}
