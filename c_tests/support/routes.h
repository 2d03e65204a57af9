/* Checks of pairs, routes and tables against a plain search of the arrays, for weights of either
 * sign. `graph` is that of `csr`, or one that was made from it. */

#ifndef ROUTES_H
#define ROUTES_H

#include "answers.h"

typedef struct router {
  const sssp_csr *csr;
  const sssp_graph *graph;
  sssp_type type;
  const sssp_options *options;
  bool rounds; /* float distances are right only up to rounding */
} router;

/* Each returns the status, which it has checked too. */
sssp_status check_pairs(router router, const uint64_t *sources, const uint64_t *targets,
                        uint64_t count);
sssp_status check_table(router router, const uint64_t *sources, uint64_t num_sources,
                        const uint64_t *targets, uint64_t num_targets);
/* Sets `*signature`, unless it is NULL, to a hash of the route's arcs. */
sssp_status check_route(router router, uint64_t source, uint64_t target, uint64_t *signature);
/* Checks that the parent arcs of the reversed graph lead to `target` by shortest paths. */
void check_reversed(router router, uint64_t target);

/* `graph` after sssp_graph_save and sssp_graph_from_file. */
sssp_status reopen(const sssp_graph *graph, const sssp_options *options, sssp_graph **opened);
/* A path in $TMPDIR that no other call or process gets. */
void scratch_path(char *path, size_t size);

#endif
