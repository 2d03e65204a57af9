/* What the answer to a query must be, worked out in the plainest way. */

#include <math.h>

#include "../support/answers.h"

#define FOR_EACH_ARC(csr, tail, arc) \
  for (uint64_t tail = 0, arc = 0; tail < (csr)->num_vertices; tail++) \
    for (; arc + (csr)->index_base < integer_at((csr)->offsets, tail + 1); arc++)

#define FOR_EACH_ARC_OF(csr, tail, arc) \
  for (uint64_t arc = integer_at((csr)->offsets, tail) - (csr)->index_base; \
       arc + (csr)->index_base < integer_at((csr)->offsets, (tail) + 1); arc++)

static uint64_t head_of(const sssp_csr *csr, uint64_t arc) {
  return integer_at(csr->targets, arc) - csr->index_base;
}

/* Distances that are not negative order as their bits do, and the mark comes last. */
static uint64_t rank_at(const void *distances, sssp_type type, uint64_t index) {
  uint32_t narrow;
  uint64_t wide;
  const void *at = element((sssp_array){distances, type, 0}, index);
  return type_size(type) == 4 ? (memcpy(&narrow, at, 4), narrow) : (memcpy(&wide, at, 8), wide);
}

/* The rank of a length after one more arc, of a weight >= 0; UINT64_MAX if that does not fit. */
static uint64_t extended(const sssp_csr *csr, sssp_type type, uint64_t length, uint64_t arc) {
  double weight = weight_of(csr, arc), sum, real;
  if (length == UINT64_MAX || weight == INFINITY) return UINT64_MAX;
  if (!type_is_float(type)) {
    uint64_t mark =
        UINT64_MAX >> (64 - 8 * type_size(type) + (type == SSSP_I32 || type == SSSP_I64));
    uint64_t whole = csr->weights.data ? integer_at(csr->weights, arc) : 1;
    return whole < mark - length ? length + whole : UINT64_MAX;
  }
  uint32_t narrow = (uint32_t)length;
  float single;
  memcpy(&single, &narrow, 4), memcpy(&real, &length, 8);
  sum = type == SSSP_F32 ? (double)(single += (float)weight) : real + weight;
  return sum == INFINITY ? UINT64_MAX : rank_at(type == SSSP_F32 ? (void *)&single : &sum, type, 0);
}

static bool *find_reachable(const sssp_csr *csr, const sssp_query *query) {
  bool *reached = allocate(csr->num_vertices, sizeof(bool));
  for (uint64_t i = 0; i < query->num_sources; i++) {
    reached[query->sources[i] - csr->index_base] = true;
  }
  for (bool grew = true; grew;) {
    grew = false;
    FOR_EACH_ARC(csr, tail, arc) {
      if (!reached[tail] || reached[head_of(csr, arc)] || weight_of(csr, arc) == INFINITY) continue;
      grew = reached[head_of(csr, arc)] = true;
    }
  }
  return reached;
}

static bool some_target_overflows(const sssp_csr *csr, const sssp_query *query, const void *found) {
  bool overflows = false, *reached = find_reachable(csr, query);
  for (uint64_t i = 0; i < query->num_targets; i++) {
    uint64_t v = query->targets[i] - csr->index_base;
    overflows |= reached[v] && distance_at(found, query->distance_type, v) == INFINITY;
  }
  free(reached);
  return overflows;
}

static bool is_target(const sssp_query *query, uint64_t id, uint64_t among) {
  bool found = false;
  for (uint64_t i = 0; i < among; i++) found |= query->targets[i] == id;
  return found;
}

/* The rank of the target that ends the search, of those that each vertex has. */
static uint64_t last_rank(const sssp_csr *csr, const sssp_query *query, const void *ranks,
                          sssp_type type) {
  uint64_t least = UINT64_MAX, greatest = query->num_targets ? 0 : UINT64_MAX;
  for (uint64_t i = 0; i < query->num_targets; i++) {
    uint64_t rank = rank_at(ranks, type, query->targets[i] - csr->index_base), within = 0;
    for (uint64_t j = 0; j < query->num_targets; j++) {
      within += rank_at(ranks, type, query->targets[j] - csr->index_base) <= rank &&
                !is_target(query, query->targets[j], j);
    }
    if (query->nearest_targets && within >= query->nearest_targets && rank < least) least = rank;
    if (rank > greatest) greatest = rank;
  }
  return least < greatest ? least : greatest;
}

/* For weights >= 0. */
static sssp_status judge_query(const sssp_csr *csr, const sssp_query *query, void *distances) {
  sssp_type type = query->distance_type;
  sssp_status status = dijkstra_from_starts(csr, query->sources, query->source_distances,
                                            query->num_sources, distances, type);
  uint64_t bound = last_rank(csr, query, distances, type), mark = 0;
  set_real((sssp_array){&mark, type, 0}, 0, INFINITY);
  bool spared = query->cutoff || bound < rank_at(&mark, type, 0) ||
                (status != SSSP_OK && query->num_targets > 0 &&
                 !some_target_overflows(csr, query, distances));
  if (query->cutoff && rank_at(query->cutoff, type, 0) < bound) {
    bound = rank_at(query->cutoff, type, 0);
  }
  for (uint64_t v = 0; v < csr->num_vertices; v++) {
    if (rank_at(distances, type, v) > bound)
      set_real((sssp_array){distances, type, 0}, v, INFINITY);
  }
  return spared ? SSSP_OK : status;
}

/* For small whole weights of either sign. */
static sssp_status judge_signed(const sssp_csr *csr, const sssp_query *query, void *distances) {
  double *found = bellman_ford(csr, query);
  if (!found) return SSSP_ERR_NEGATIVE_CYCLE;
  for (uint64_t v = 0; v < csr->num_vertices; v++) {
    set_real((sssp_array){distances, query->distance_type, 0}, v, found[v]);
  }
  free(found);
  return SSSP_OK;
}

/* check_tree adds doubles, so integers from 2^53 on are left to the library's own checker. */
static void judge_tree(const sssp_csr *csr, const sssp_query *query, const sssp_output *output) {
  for (uint64_t v = 0; v < csr->num_vertices && !type_is_float(query->distance_type); v++) {
    double distance = distance_at(output->distances, query->distance_type, v);
    if (distance >= 0x1p53 && distance < INFINITY) return;
  }
  check_tree(csr, query, output);
}
