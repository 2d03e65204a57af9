/* What the tests of sssp_solve share. */

#ifndef ANSWERS_H
#define ANSWERS_H

#include <math.h>

#include "support.h"

#define ARCS(...) (const arc[]){__VA_ARGS__}, COUNT(((const arc[]){__VA_ARGS__}))
#define IDS(...) ((const uint64_t[]){__VA_ARGS__})

enum { NUM_ALGORITHMS = SSSP_ALGORITHM_SHI_SPENCER + 1 };

/* A graph and the arrays that it borrows. */
typedef struct fixture {
  sssp_csr csr;
  sssp_graph *graph;
} fixture;

fixture fixture_of(sssp_csr csr, const sssp_options *options);
fixture small_graph(uint64_t num_vertices, const arc *arcs, uint64_t count, sssp_type weight_type,
                    const sssp_options *options);
void fixture_free(fixture *fixture);

sssp_query query_from(const uint64_t *sources, uint64_t num_sources, sssp_type type);
/* Room for `entries` distances of any type, parents, parent arcs and nearest sources. */
sssp_output whole_output(uint64_t entries);
sssp_output sparse_output(uint64_t capacity);
void output_free(sssp_output *output);
void check_same_output(const sssp_output *actual, const sssp_output *expected, uint64_t entries,
                       sssp_type type);

/* The distances from a query's sources, for free(), by a plain Bellman-Ford that knows no cutoff
 * and no targets. NULL if they reach a negative cycle. Whole sums must stay below 2^53. */
double *bellman_ford(const sssp_csr *csr, const sssp_query *query);
/* Fails unless a whole output holds a tree of shortest paths for its distances, and its order if it
 * has one. */
void check_tree(const sssp_csr *csr, const sssp_query *query, const sssp_output *output);

#endif
