/* The fuzzer's changes of weights, and its comparison of a changed graph with a new one. */

/* How a graph came about. From OPENED on it owns its data, and from CUSTOMIZED on it is prepared.
 */
typedef enum origin {
  BORROWED,
  WITH_TRANSPOSE,
  OPENED,
  REVERSED_TWICE,
  CUSTOMIZED,
  CUSTOMIZED_AND_MORE,
  NUM_ORIGINS
} origin;

/* A graph, and the arrays that it may borrow. */
typedef struct subject {
  sssp_csr csr, transpose;
  palette palette;
  origin origin;
  sssp_graph *graph;
  void *spare_weights;
} subject;

static void make_graph(subject *it, const sssp_options *options) {
  if (it->origin == WITH_TRANSPOSE) {
    it->transpose = transpose_of(&it->csr, random_layout(&state, 0));
    CHECK_OK(sssp_graph_from_csr_with_transpose(&it->csr, &it->transpose, options, &it->graph));
    return;
  }
  it->graph = graph_of(&it->csr, options);
  bool does_all = it->origin == CUSTOMIZED_AND_MORE;
  for (int i = 0; (it->origin == REVERSED_TWICE || does_all) && i < 2; i++)
    remake(sssp_graph_reverse, NULL, options, &it->graph);
  if (it->origin >= CUSTOMIZED) remake(sssp_graph_prepare_topology, NULL, options, &it->graph);
  if (it->origin == OPENED || does_all) remake(reopen, NULL, options, &it->graph);
}

/* Moves the weights to an array of their own, which the graph is still to hear of. Returns the
 * array that they were in, if they had moved before. */
static void *move_weights(subject *it) {
  void *old = it->spare_weights;
  sssp_array from = it->csr.weights, to = {.type = from.type};
  to.data = it->spare_weights = allocate(it->csr.num_edges, type_size(to.type));
  for (uint64_t arc = 0; arc < it->csr.num_edges; arc++) {
    if (from.data) {
      memcpy(element(to, arc), element(from, arc), type_size(to.type));
    } else {
      set_real(to, arc, 1);
    }
  }
  it->csr.weights = to;
  return old;
}

/* Leaves the weight of `arc` for the caller to mend. */
static void refuse_update(subject *it, uint64_t arc, bool is_borrowed,
                          const sssp_options *options) {
  uint64_t id = arc + it->csr.index_base, stray = it->csr.num_edges + it->csr.index_base;
  const sssp_array *weights = &it->csr.weights;
  CHECK_FAILS(sssp_graph_update_weights(it->graph, weights, IDS(id, stray), 2, options),
              SSSP_ERR_ARGUMENT, "arcs[1]");
  if (!type_is_float(weights->type)) return;
  char name[32];
  snprintf(name, sizeof name, "weights[%" PRIu64 "]", arc);
  set_real(*weights, arc, one_in(2) ? NAN : -INFINITY);
  CHECK_FAILS(sssp_graph_update_weights(it->graph, weights, one_in(2) ? &id : NULL, 1, options),
              SSSP_ERR_WEIGHT, name);
  double distance;
  sssp_status status = sssp_pairs(it->graph, IDS(it->csr.index_base), IDS(it->csr.index_base), 1,
                                  &distance, SSSP_F64, options);
  CHECK_EQUAL(status == SSSP_ERR_WEIGHT, is_borrowed);
}

static void change_weights(subject *it, const sssp_options *options) {
  sssp_csr *csr = &it->csr;
  bool moves = !csr->weights.data || one_in(3), is_second = moves && one_in(2);
  void *old = moves ? move_weights(it) : NULL;
  uint64_t count = below(1 + (one_in(4) ? 2 * csr->num_edges : 4)),
           *ids = allocate(count, sizeof *ids);
  for (uint64_t i = 0; i < count; i++) {
    uint64_t arc = below(csr->num_edges);
    if (i == 0 && one_in(4)) refuse_update(it, arc, !moves && it->origin < OPENED, options);
    draw_weight(csr, arc, it->palette);
    ids[i] = arc + csr->index_base;
  }
  sssp_graph *first = it->graph;
  if (is_second) {
    CHECK_OK(sssp_graph_with_weights(first, &csr->weights, options, &it->graph));
    sssp_graph_free(first);
  } else {
    CHECK_OK(
        sssp_graph_update_weights(first, &csr->weights, one_in(5) ? NULL : ids, count, options));
  }
  free(ids);
  free(old);
}

/* Both must give the same status and message. Returns whether that is success. */
#define AGREE(one, other) \
  (snprintf(message, sizeof message, "%s", (status = (one)) ? sssp_last_error() : ""), \
   CHECK_FAILS(other, status, status == SSSP_ERR_NEGATIVE_CYCLE ? "" : message), \
   status == SSSP_OK)

/* The judges allow any of tied paths. These must also be those of a new graph. */
static void compare_with_new_graph(const subject *it, sssp_type type, sssp_options options) {
  subject fresh = {.csr = it->csr, .origin = it->origin};
  make_graph(&fresh, &options);
  uint64_t n = it->csr.num_vertices, lengths[2];
  trial *trial = draw_trial(&it->csr, it->graph, type, &options);
  sssp_output ours = whole_output(n), theirs = whole_output(n);
  ours.order = allocate(n, sizeof *ours.order), theirs.order = allocate(n, sizeof *theirs.order);
  sssp_status status;
  char message[512];
  if (AGREE(sssp_solve(it->graph, &trial->query, &ours, &options),
            sssp_solve(fresh.graph, &trial->query, &theirs, &options))) {
    check_same_output(&ours, &theirs, n, type);
  }
  uint64_t from = trial->sources[0], to = trial->targets[1];
  if (AGREE(sssp_route(it->graph, from, to, ours.distances, type, ours.parents, ours.parent_arcs, n,
                       &lengths[0], &options),
            sssp_route(fresh.graph, from, to, theirs.distances, type, theirs.parents,
                       theirs.parent_arcs, n, &lengths[1], &options))) {
    CHECK_EQUAL(lengths[0], lengths[1]);
    for (uint64_t i = 0; i + 1 < lengths[0]; i++)
      CHECK_EQUAL(ours.parent_arcs[i], theirs.parent_arcs[i]);
  }
  sssp_graph_info changed = {.struct_size = sizeof changed}, made = changed;
  if (one_in(3)) {
    CHECK_OK(sssp_graph_describe(it->graph, &changed));
    CHECK_OK(sssp_graph_describe(fresh.graph, &made));
    CHECK(memcmp(&changed, &made, sizeof made) == 0);
  }
  output_free(&ours);
  output_free(&theirs);
  trial_free(trial);
  sssp_graph_free(fresh.graph);
  csr_free(&fresh.transpose);
}
