/* The fuzzer's k shortest routes, against a list of all routes. */

enum { MOST_STEPS = 20000, MOST_ROUTES = 60 };

/* Lengths are as extended() gives them, and vertices count from 0. */
typedef struct listing {
  const sssp_csr *csr;
  sssp_type type;
  uint64_t source, target, steps, stop_at;
  bool *is_passed;
  uint64_t *lengths, *signatures, count;
} listing;

static void list_all(listing *all, uint64_t tail, uint64_t length) {
  if (++all->steps > MOST_STEPS) return;
  if (tail == all->target) {
    all->lengths[all->count++] = length;
    return;
  }
  all->is_passed[tail] = true;
  FOR_EACH_ARC_OF(all->csr, tail, arc) {
    uint64_t head = head_of(all->csr, arc);
    if (all->is_passed[head] || weight_of(all->csr, arc) == INFINITY) continue;
    list_all(all, head, extended(all->csr, all->type, length, arc));
  }
  all->is_passed[tail] = false;
}

/* Checks that it is a new route of the length that is stated, and no shorter than the last. */
static int32_t take_route(void *data, const void *distance, const uint64_t *vertices,
                          const uint64_t *arcs, uint64_t length) {
  listing *found = data;
  const sssp_csr *csr = found->csr;
  uint64_t base = csr->index_base, sum = 0, signature = 0;
  CHECK(vertices[0] == found->source + base && vertices[length - 1] == found->target + base);
  memset(found->is_passed, 0, csr->num_vertices);
  for (uint64_t i = 0; i + 1 < length; i++) {
    uint64_t tail = vertices[i] - base, arc = arcs[i] - base;
    CHECK(integer_at(csr->offsets, tail) <= arcs[i] &&
          arcs[i] < integer_at(csr->offsets, tail + 1));
    found->is_passed[tail] = true;
    CHECK(head_of(csr, arc) + base == vertices[i + 1] && !found->is_passed[head_of(csr, arc)]);
    sum = extended(csr, found->type, sum, arc), signature += arc;
    signature = random_bits(&signature);
  }
  CHECK_EQUAL(rank_at(distance, found->type, 0), sum);
  CHECK(found->count < MOST_ROUTES &&
        (found->count == 0 || found->lengths[found->count - 1] <= sum));
  for (uint64_t i = 0; i < found->count; i++) CHECK(found->signatures[i] != signature);
  found->lengths[found->count] = sum, found->signatures[found->count] = signature;
  return ++found->count == found->stop_at;
}

static int by_value(const void *left, const void *right) {
  return (*(const uint64_t *)left > *(const uint64_t *)right) -
         (*(const uint64_t *)left < *(const uint64_t *)right);
}

/* The `options` are two contexts, which must give the same routes. Says whether there were few
 * enough to list them all. */
static bool ask_k_routes(const sssp_csr *csr, const sssp_graph *graph, sssp_type type,
                         const sssp_options *options[2]) {
  uint64_t n = csr->num_vertices, base = csr->index_base, k = below(MOST_ROUTES);
  uint64_t lengths[2][MOST_ROUTES], signatures[2][MOST_ROUTES];
  listing all = {csr, type, below(n), below(n), .is_passed = allocate(n, sizeof(bool))};
  listing found = all, again = all;
  found.lengths = lengths[0], found.signatures = signatures[0];
  again.lengths = lengths[1], again.signatures = signatures[1], again.stop_at = k;
  all.lengths = allocate(MOST_STEPS, sizeof *all.lengths);
  bool is_negative = has_negative_weight(csr);
  if (!is_negative) list_all(&all, all.source, 0);
  qsort(all.lengths, all.count, sizeof *all.lengths, by_value);
  sssp_status status = sssp_k_routes(graph, all.source + base, all.target + base, k, type,
                                     take_route, &found, options[0]);
  bool is_complete = !is_negative && all.steps <= MOST_STEPS;
  uint64_t due = 0;
  for (; due < k && due < all.count && all.lengths[due] != UINT64_MAX; due++) {
    CHECK(due < found.count && found.lengths[due] <= all.lengths[due]);
    CHECK(found.lengths[due] == all.lengths[due] || !is_complete);
  }
  if (is_complete) {
    CHECK_STATUS(status, due < k && due < all.count ? SSSP_ERR_OVERFLOW : SSSP_OK);
    CHECK_EQUAL(found.count, due);
  } else if (is_negative) {
    CHECK_FAILS(status, SSSP_ERR_WEIGHT, "weights >= 0");
  }
  if (k > 0) {
    CHECK_STATUS(sssp_k_routes(graph, all.source + base, all.target + base, UINT64_MAX, type,
                               take_route, &again, options[1]),
                 found.count == k ? SSSP_ERR_CANCELLED : status);
    CHECK(again.count == found.count && !memcmp(signatures[0], signatures[1], 8 * found.count));
  }
  free(all.is_passed), free(all.lengths);
  return is_complete && due > 1;
}
