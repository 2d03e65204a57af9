/* The fuzzer's searches with potentials. */

/* The distance from each vertex to a drawn one; for free(). NULL if there is a negative cycle. */
static double *draw_potentials(const sssp_csr *csr) {
  uint64_t n = csr->num_vertices;
  double *h = allocate(n, sizeof *h), others = one_in(3) ? INFINITY : below(300);
  for (uint64_t v = 0; v < n; v++) h[v] = others;
  h[below(n)] = 0;
  for (uint64_t round = 0; round <= n; round++) {
    bool changed = false;
    FOR_EACH_ARC(csr, tail, arc) {
      double offer = weight_of(csr, arc) + h[head_of(csr, arc)];
      if (offer < h[tail]) h[tail] = offer, changed = true;
    }
    if (!changed) return h;
  }
  free(h);
  return NULL;
}

/* The distances on paths that avoid closed vertices. False if they meet an arc that breaks the
 * promise. */
static bool judge_open_paths(const sssp_csr *csr, const sssp_query *query, const double *h,
                             double *d) {
  for (uint64_t v = 0; v < csr->num_vertices; v++) d[v] = INFINITY;
  for (uint64_t i = 0; i < query->num_sources; i++) {
    uint64_t v = query->sources[i] - csr->index_base;
    double start =
        query->source_distances ? distance_at(query->source_distances, query->distance_type, i) : 0;
    if (h[v] < INFINITY) d[v] = fmin(d[v], start);
  }
  for (bool changed = true; changed;) {
    changed = false;
    FOR_EACH_ARC(csr, tail, arc) {
      uint64_t head = head_of(csr, arc);
      double offer = d[tail] + weight_of(csr, arc);
      if (offer == INFINITY || h[head] == INFINITY) continue;
      if (weight_of(csr, arc) + h[head] < h[tail]) return false;
      if (offer < d[head]) d[head] = offer, changed = true;
    }
  }
  return true;
}

/* What comes before the last target must be there, and nothing that comes after it. */
static void judge_labels(const trial *trial, const double *h, double *d, const void *found) {
  const sssp_query *query = &trial->query;
  uint64_t n = trial->csr->num_vertices, *labels = allocate(n, sizeof *labels);
  double cutoff = query->cutoff ? distance_at(query->cutoff, query->distance_type, 0) : INFINITY;
  for (uint64_t v = 0; v < n; v++) {
    if (d[v] > cutoff) d[v] = INFINITY;
    labels[v] = d[v] < INFINITY ? (uint64_t)(d[v] + h[v] + 0x1p40) : UINT64_MAX;
  }
  uint64_t last = last_rank(trial->csr, query, labels, SSSP_U64);
  for (uint64_t v = 0; v < n; v++) {
    double distance = distance_at(found, query->distance_type, v);
    bool may_lack =
        labels[v] == last && !is_target(query, v + trial->csr->index_base, query->num_targets);
    CHECK(distance == (labels[v] > last ? INFINITY : d[v]) || (may_lack && distance == INFINITY));
  }
  free(labels);
}

/* For small whole weights. Some potentials are then spoilt, or close a vertex. */
static void ask_with_good_potentials(trial *trial, double *h, bool may_spoil) {
  sssp_query *query = &trial->query;
  uint64_t n = trial->csr->num_vertices;
  if (one_in(2)) draw_targets(query);
  if (may_spoil && one_in(4)) h[below(n)] = INFINITY;
  if (may_spoil && one_in(4) && !query->num_targets && !query->cutoff) h[below(n)] += 1 + below(9);
  for (uint64_t v = 0; v < n; v++)
    set_real((sssp_array){query->potentials, query->distance_type, 0}, v, h[v]);
  double *d = allocate(n, sizeof *d);
  sssp_output output = whole_output(n);
  output.order = allocate(n, sizeof *output.order);
  if (answers(trial, &output,
              judge_open_paths(trial->csr, query, h, d) ? SSSP_OK : SSSP_ERR_WEIGHT)) {
    judge_labels(trial, h, d, output.distances);
    check_tree(trial->csr, query, &output);
    CHECK_OK(sssp_verify(trial->graph, query, &output, 0, NULL, trial->options));
  }
  output_free(&output);
  free(d);
}

/* With any other weights the potentials are 0, so that the answer is Dijkstra's to the bit. */
static void ask_with_potentials(const sssp_csr *csr, palette palette, const sssp_graph *graph,
                                sssp_type type, sssp_options options) {
  if (has_negative_weight(csr) && !is_signed(type)) return;
  trial *trial = draw_trial(csr, graph, type, &options);
  void *potentials = allocate(csr->num_vertices, type_size(type));
  double *h = palette <= SIGNED ? draw_potentials(csr) : NULL;
  sssp_preparation done = {.struct_size = sizeof done};
  trial->query.potentials = potentials;
  if (h) {
    ask_with_good_potentials(trial, h, sssp_graph_preparation(graph, &done) != SSSP_OK);
  } else if (palette > SIGNED) {
    trial->query.num_targets = trial->query.nearest_targets = 0;
    if (one_in(3)) {
      ask_sparse(trial);
    } else {
      ask_dense(trial, judge_query(csr, &trial->query, trial->expected));
    }
  }
  free(h);
  free(potentials);
  trial_free(trial);
}
