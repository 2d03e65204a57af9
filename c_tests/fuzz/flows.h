/* The fuzzer's flows. Split ties have one right answer. With one path for each pair, a few amounts
 * are powers of 4 and all others add up to less than 1, so the digits of the flows spell out paths.
 */

enum { MOST_SOURCES = 250, MARKED = 12 };

/* One demand, and what it has loaded. Vertices count from 0. */
typedef struct loading {
  const sssp_csr *csr;
  sssp_demand demand;
  uint64_t columns, count;
  sssp_type type; /* of the sums */
  bool rounds;
  double *arcs, *vertices;
  long double unrouted; /* a double drifts over 10^5 small terms */
} loading;

/* The tight arcs of one source. */
typedef struct tight_arcs {
  const loading *it;
  uint64_t *distances, *order, ordered;
  bool *is_seen, *is_open, *is_cyclic;
} tight_arcs;

static uint64_t source_at(const loading *it, uint64_t pair) {
  return it->demand.sources[pair / it->columns] - it->csr->index_base;
}

static uint64_t target_at(const loading *it, uint64_t pair) {
  if (it->demand.num_targets == 0) return pair % it->columns;
  return it->demand.targets[it->demand.paired ? pair : pair % it->columns] - it->csr->index_base;
}

static double amount_at(const loading *it, uint64_t pair) {
  return it->demand.amounts ? it->demand.amounts[pair] : 1;
}

static bool is_routed(const loading *it, const uint64_t *distances, uint64_t vertex) {
  double distance = distance_at(distances, it->type, vertex);
  if (distance == INFINITY || !it->demand.cutoff) return distance < INFINITY;
  return it->type == SSSP_F64 || *it->demand.cutoff >= 0x1p64
             ? distance <= *it->demand.cutoff
             : distances[vertex] <= (uint64_t)*it->demand.cutoff;
}

static bool is_tight(const tight_arcs *all, uint64_t tail, uint64_t arc) {
  const loading *it = all->it;
  uint64_t head = head_of(it->csr, arc);
  return head != tail && is_routed(it, all->distances, head) &&
         extended(it->csr, it->type, all->distances[tail], arc) == all->distances[head];
}

/* Lists each vertex after all that it leads to, and marks one of each cycle. */
static void visit(tight_arcs *all, uint64_t tail) {
  all->is_seen[tail] = all->is_open[tail] = true;
  FOR_EACH_ARC_OF(all->it->csr, tail, arc) {
    uint64_t head = head_of(all->it->csr, arc);
    if (!is_tight(all, tail, arc)) continue;
    all->is_cyclic[head] |= all->is_open[head];
    if (!all->is_seen[head]) visit(all, head);
  }
  all->is_open[tail] = false;
  all->order[all->ordered++] = tail;
}

/* Adds the split flows of the pairs of one source, from `first` on. Says whether they have an end.
 */
static bool split(loading *it, uint64_t first, uint64_t *distances) {
  uint64_t n = it->csr->num_vertices, source = source_at(it, first);
  bool *flags = allocate(3 * n, sizeof *flags), is_finite = true;
  tight_arcs all = {it,        distances,    allocate(n, sizeof *all.order), 0, flags,
                    flags + n, flags + 2 * n};
  long double *paths = allocate(2 * n, sizeof *paths), *for_each_path = paths + n;
  visit(&all, source);
  paths[source] = 1;
  for (uint64_t i = all.ordered; i-- > 0;) {
    FOR_EACH_ARC_OF(it->csr, all.order[i], arc) {
      if (!is_tight(&all, all.order[i], arc)) continue;
      paths[head_of(it->csr, arc)] += paths[all.order[i]];
      all.is_cyclic[head_of(it->csr, arc)] |= all.is_cyclic[all.order[i]];
    }
  }
  for (uint64_t pair = first; pair < first + it->columns; pair++) {
    uint64_t target = target_at(it, pair);
    if (!all.is_seen[target] || target == source || amount_at(it, pair) == 0) continue;
    for_each_path[target] += amount_at(it, pair) / paths[target];
    is_finite &= !all.is_cyclic[target];
  }
  for (uint64_t i = 0; i < all.ordered; i++) {
    uint64_t tail = all.order[i];
    FOR_EACH_ARC_OF(it->csr, tail, arc) {
      long double each = is_tight(&all, tail, arc) ? for_each_path[head_of(it->csr, arc)] : 0;
      for_each_path[tail] += each;
      it->arcs[arc] += paths[tail] * each;
      it->vertices[tail] += tail == source ? 0 : paths[tail] * each;
    }
  }
  free(flags), free(paths), free(all.order);
  return is_finite;
}

static bool are_close(long double actual, long double expected, double share) {
  return fabsl(actual - expected) <= share * expected + 1e-20;
}

/* The arcs whose flows have the digit of this amount must be one shortest path. */
static void check_marked(const loading *it, uint64_t pair, const uint64_t *distances) {
  uint64_t amount = amount_at(it, pair), at = source_at(it, pair), target = target_at(it, pair);
  uint64_t arcs = 0, passed = 0, length = 0, steps = 0;
  for (uint64_t arc = 0; arc < it->csr->num_edges; arc++)
    arcs += (uint64_t)it->arcs[arc] / amount % 4;
  for (uint64_t v = 0; v < it->csr->num_vertices; v++)
    passed += (uint64_t)it->vertices[v] / amount % 4;
  for (; at != target && is_routed(it, distances, target); steps++) {
    uint64_t next = SSSP_NONE;
    FOR_EACH_ARC_OF(it->csr, at, arc) next = (uint64_t)it->arcs[arc] / amount % 4 ? arc : next;
    CHECK(next != SSSP_NONE && steps < arcs);
    CHECK_EQUAL((uint64_t)it->vertices[at] / amount % 4, steps > 0);
    length = extended(it->csr, it->type, length, next), at = head_of(it->csr, next);
  }
  CHECK(arcs == steps && passed + (steps > 0) == steps);
  CHECK(!is_routed(it, distances, target) || length == distances[target] ||
        (it->rounds && are_close(distance_at(&length, it->type, 0),
                                 distance_at(distances, it->type, target), 1e-12)));
}

/* What must come of a demand. */
typedef struct verdict {
  loading split;
  bool overflows, has_cycle;
  double total, *gains; /* what each vertex takes in more than it sends on */
  long double cost;
} verdict;

/* With `found`, it also checks the paths that those flows spell out. */
static verdict judge_demand(const loading *it, const loading *found) {
  const sssp_csr *csr = it->csr;
  uint64_t n = csr->num_vertices, *distances = allocate(n, sizeof *distances);
  verdict right = {.split = *it, .gains = allocate(n, sizeof(double))};
  right.split.arcs = allocate(csr->num_edges, sizeof(double));
  right.split.vertices = allocate(n, sizeof(double)), right.split.unrouted = 0;
  for (uint64_t first = 0; first < it->count; first += it->columns) {
    uint64_t source = source_at(it, first), id = source + csr->index_base;
    bool is_cut =
        it->demand.cutoff && *it->demand.cutoff < (it->type == SSSP_F64 ? INFINITY : 0x1p64);
    sssp_query query = query_from(&id, 1, it->type);
    bool *reached =
        dijkstra(csr, id, distances, it->type) && !is_cut ? find_reachable(csr, &query) : NULL;
    if (it->demand.ties == SSSP_TIES_SPLIT)
      right.has_cycle |= !split(&right.split, first, distances);
    for (uint64_t pair = first; pair < first + it->columns; pair++) {
      uint64_t target = target_at(it, pair);
      double amount = amount_at(it, pair);
      right.total += amount;
      if (found && it->demand.amounts && amount >= 1) check_marked(found, pair, distances);
      if (is_routed(it, distances, target)) {
        right.gains[target] += amount, right.gains[source] -= amount;
        right.cost += (long double)amount * distance_at(distances, it->type, target);
      } else {
        right.split.unrouted += amount;
        right.overflows |= reached && reached[target] && amount > 0;
      }
    }
    free(reached);
  }
  free(distances);
  return right;
}

static void check_flows(const loading *found, verdict *right) {
  const sssp_csr *csr = found->csr;
  bool splits = found->demand.ties == SSSP_TIES_SPLIT;
  long double cost = 0;
  CHECK(are_close(found->unrouted, right->split.unrouted, 1e-12));
  FOR_EACH_ARC(csr, tail, arc) {
    CHECK(!splits || are_close(found->arcs[arc], right->split.arcs[arc], 1e-11));
    right->gains[tail] += found->arcs[arc], right->gains[head_of(csr, arc)] -= found->arcs[arc];
    if (found->arcs[arc] != 0) cost += (long double)found->arcs[arc] * weight_of(csr, arc);
  }
  for (uint64_t v = 0; v < csr->num_vertices; v++) {
    CHECK(!splits || are_close(found->vertices[v], right->split.vertices[v], 1e-11));
    CHECK(fabs(right->gains[v]) <= 1e-11 * right->total);
  }
  /* Valgrind's long double is no wider than a double. */
  CHECK(are_close(cost, right->cost, 1e-10) || isinf(cost) || isinf(right->cost));
}

static loading draw_demand(const sssp_csr *csr, uint64_t *ends, double *cutoff) {
  uint64_t n = csr->num_vertices;
  uint64_t rows = below(one_in(6) && n <= 2 * TINY ? MOST_SOURCES : 30);
  for (uint64_t i = 0; i < 2 * MOST_SOURCES; i++) ends[i] = csr->index_base + below(n);
  sssp_demand demand = {sizeof demand, ends, rows, ends + MOST_SOURCES, .paired = one_in(3)};
  demand.num_targets = demand.paired ? rows : one_in(3) ? 0 : 1 + below(12);
  demand.ties = one_in(2) ? SSSP_TIES_ONE : SSSP_TIES_SPLIT;
  *cutoff = csr->num_edges ? below(4) * weight_of(csr, below(csr->num_edges)) : 0;
  if (one_in(5) && *cutoff >= 0) demand.cutoff = cutoff;
  loading it = {csr, demand,
                .columns = demand.paired        ? 1
                           : demand.num_targets ? demand.num_targets
                                                : n};
  it.count = rows * it.columns, it.type = type_is_float(csr->weights.type) ? SSSP_F64 : SSSP_U64;
  if (one_in(4)) return it;
  double *amounts = allocate(it.count, sizeof *amounts);
  for (uint64_t i = 0; i < it.count; i++) amounts[i] = below(3) / (4.0 * it.count);
  for (int i = 0; i < MARKED && it.count > 0; i++) amounts[below(it.count)] = 1 << 2 * i;
  it.demand.amounts = amounts;
  return it;
}

/* The `options` are two contexts, which must give the same bits. */
static void ask_flows(const sssp_csr *csr, palette palette, const sssp_graph *graph,
                      bool is_prepared, const sssp_options *options[2]) {
  uint64_t ends[2 * MOST_SOURCES], n = csr->num_vertices, m = csr->num_edges;
  double cutoff, *flows = allocate(2 * (m + n + 1), sizeof *flows), *again = flows + m + n + 1;
  loading it = draw_demand(csr, ends, &cutoff);
  /* Pruning floats may drop an arc that ties only because a huge sum absorbs it. */
  bool is_float = it.type == SSSP_F64, may_prepare = palette <= WIDE || !is_float;
  sssp_graph *made = NULL;
  if (may_prepare && one_in(6)) remake(sssp_graph_prepare, graph, options[0], &made);
  if (may_prepare && one_in(3)) remake(sssp_graph_prepare_routes, graph, options[0], &made);
  it.rounds = is_float && (made || is_prepared) && palette > SIGNED, graph = made ? made : graph;
  it.arcs = flows, it.vertices = flows + m;
  sssp_status status = sssp_flows(graph, &it.demand, flows, flows + m, flows + m + n, options[0]);
  it.unrouted = flows[m + n];
  if (has_negative_weight(csr)) {
    CHECK_FAILS(status, SSSP_ERR_WEIGHT, "weights >= 0");
  } else {
    verdict right = judge_demand(&it, !status && it.demand.ties == SSSP_TIES_ONE ? &it : NULL);
    bool overflows = right.overflows && (status == SSSP_ERR_OVERFLOW || !right.has_cycle);
    CHECK_STATUS(status, overflows         ? SSSP_ERR_OVERFLOW
                         : right.has_cycle ? SSSP_ERR_WEIGHT
                                           : SSSP_OK);
    if (!status) check_flows(&it, &right);
    free(right.split.arcs), free(right.split.vertices), free(right.gains);
  }
  if (!status) {
    double *outputs[] = {again, again + m, again + m + n};
    memcpy(again, flows, (m + n + 1) * sizeof *flows);
    for (int i = 0; i < 3; i++) outputs[i] = one_in(3) ? NULL : outputs[i];
    CHECK_OK(sssp_flows(graph, &it.demand, outputs[0], outputs[1], outputs[2], options[1]));
    CHECK(memcmp(flows, again, (m + n + 1) * sizeof *flows) == 0);
  }
  sssp_graph_free(made);
  free(flows), free((void *)it.demand.amounts);
}
