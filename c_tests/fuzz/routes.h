/* The fuzzer's pairs, routes and tables, on a graph as it is or after what may be done to it. */

#include "../support/routes.h"

enum { MOST_ENDS = 60 };

/* A list in which few or many ends are the same. */
static void draw_ends(const sssp_csr *csr, uint64_t *ends) {
  uint64_t distinct = one_in(2) ? MOST_ENDS : 1 + below(6);
  for (uint64_t i = 0; i < MOST_ENDS; i++) {
    ends[i] = i < distinct ? csr->index_base + below(csr->num_vertices) : ends[below(distinct)];
  }
}

/* Replaces `*made`, or else `graph`, by what `make` makes of it. */
static void remake(sssp_status (*make)(const sssp_graph *, const sssp_options *, sssp_graph **),
                   const sssp_graph *graph, const sssp_options *options, sssp_graph **made) {
  sssp_graph *old = *made;
  CHECK_OK(make(old ? old : graph, options, made));
  sssp_graph_free(old);
}

static void ask_routes(const sssp_csr *csr, palette palette, const sssp_graph *graph,
                       bool is_prepared, sssp_type type, const sssp_options *options) {
  if (has_negative_weight(csr) && !is_signed(type)) return;
  /* At the very end of a float's range, the order of a sum decides whether it overflows. */
  bool any_order = palette != EXTREME || !type_is_float(csr->weights.type);
  if (is_prepared && !any_order) return;
  sssp_graph *made = NULL;
  if (any_order && one_in(6)) remake(sssp_graph_prepare, graph, options, &made);
  if (any_order && one_in(2)) remake(sssp_graph_prepare_routes, graph, options, &made);
  bool rounds = (made || is_prepared) && palette > SIGNED;
  if (one_in(12)) remake(reopen, graph, options, &made);
  router router = {csr, made ? made : graph, type, options, rounds};

  uint64_t sources[MOST_ENDS], targets[MOST_ENDS];
  draw_ends(csr, sources);
  draw_ends(csr, targets);
  check_pairs(router, sources, targets, below(one_in(2) ? 4 : MOST_ENDS));
  for (int i = 0; i < 3; i++) check_route(router, sources[i], targets[i], NULL);
  check_table(router, sources, 1 + below(MOST_ENDS), targets, 1 + below(MOST_ENDS));
  if (any_order && one_in(3)) check_reversed(router, targets[0]);
  sssp_graph_free(made);
}
