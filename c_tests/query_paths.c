/* Parents always form a tree, and always the same one. */

#include "support/answers.h"

/* The tree from vertex 0, which every algorithm must agree on. */
static sssp_output tree_of(fixture on, sssp_type type, const sssp_options *options) {
  uint64_t n = on.csr.num_vertices;
  sssp_query query = query_from(&on.csr.index_base, 1, type);
  sssp_output first = whole_output(n), other = whole_output(n);
  CHECK_OK(sssp_solve(on.graph, &query, &first, options));
  check_tree(&on.csr, &query, &first);
  query.delta = 1;
  for (query.algorithm = 1; query.algorithm < NUM_ALGORITHMS; query.algorithm++) {
    CHECK_OK(sssp_solve(on.graph, &query, &other, options));
    check_same_output(&other, &first, n, type);
  }
  output_free(&other);
  fixture_free(&on);
  return first;
}

static void absorbed_weights_make_no_circle(const sssp_options *options) {
  fixture on = small_graph(3, ARCS({0, 2, 0x1p24}, {2, 1, 1}, {1, 2, 1}), SSSP_F32, options);
  sssp_output tree = tree_of(on, SSSP_F32, options);
  CHECK(tree.parents[1] == 2 && tree.parents[2] == 0);
  output_free(&tree);
}

static void zero_weights_give_a_tree(const sssp_options *options) {
  for (shape shape = 0; shape < NUM_SHAPES; shape++) {
    arc_list list = random_arcs((recipe){.shape = shape, .num_vertices = 4000, .symmetric = true});
    for (uint64_t i = 0; i < list.count; i++) list.arcs[i].weight = 0;
    fixture on = small_graph(list.num_vertices, list.arcs, list.count, SSSP_U32, options);
    sssp_output tree = tree_of(on, SSSP_U32, options);
    output_free(&tree);
    free(list.arcs);
  }
}

static void the_parent_arc_is_the_first_of_the_cheapest(const sssp_options *options) {
  fixture on = small_graph(2, ARCS({0, 1, 5}, {0, 1, 2}, {0, 0, 1}, {0, 1, 2}), SSSP_I32, options);
  sssp_output tree = tree_of(on, SSSP_I32, options);
  CHECK_EQUAL(tree.parent_arcs[1], 1);
  output_free(&tree);
}

/* Each vertex takes the first arc from a nearer one that lies on a shortest path to it. */
static void check_first_tight_arcs(const sssp_csr *csr, const sssp_output *output, sssp_type type) {
  uint64_t base = csr->index_base;
  for (uint64_t v = 0, arc = 0; v < csr->num_vertices; v++) {
    for (; arc + base < integer_at(csr->offsets, v + 1); arc++) {
      uint64_t head = integer_at(csr->targets, arc) - base;
      double sum = distance_at(output->distances, type, v) + real_at(csr->weights, arc);
      if (real_at(csr->weights, arc) > 0 && sum < INFINITY &&
          sum == distance_at(output->distances, type, head)) {
        CHECK(output->parent_arcs[head] <= arc + base);
      }
    }
  }
}

/* These graphs are large and dense enough for most arcs to be ruled out unread. */
static void ties_go_to_the_first_arc(const sssp_options *options) {
  uint64_t state = 5;
  for (int symmetric = 0; symmetric < 2; symmetric++) {
    sssp_type type = symmetric ? SSSP_U32 : SSSP_F64;
    recipe recipe = {.shape = SHAPE_SKEWED, .num_vertices = 12000, .range = 200};
    recipe.symmetric = symmetric;
    recipe.degree = symmetric ? 12 : 24;
    fixture on = fixture_of(random_csr(recipe, random_layout(&state, type)), options);
    sssp_query query = query_from(&on.csr.index_base, 1, type);
    sssp_output output = whole_output(on.csr.num_vertices), bare = {.struct_size = sizeof bare};
    CHECK_OK(sssp_solve(on.graph, &query, &output, options));
    check_tree(&on.csr, &query, &output);
    check_first_tight_arcs(&on.csr, &output, type);
    bare.parents = allocate(on.csr.num_vertices, sizeof(uint64_t));
    CHECK_OK(sssp_solve(on.graph, &query, &bare, options));
    check_same_output(&bare, &output, on.csr.num_vertices, type);
    output_free(&bare);
    output_free(&output);
    fixture_free(&on);
  }
}

static void a_source_listed_twice_counts_once(const sssp_options *options) {
  fixture on = fixture_of(random_csr((recipe){.num_vertices = 300}, (layout){0}), options);
  sssp_output once = whole_output(300), twice = whole_output(300);
  sssp_query query = query_from(IDS(7, 9, 7), 2, SSSP_U32);
  CHECK_OK(sssp_solve(on.graph, &query, &once, options));
  query.num_sources = 3;
  CHECK_OK(sssp_solve(on.graph, &query, &twice, options));
  check_same_output(&twice, &once, 300, SSSP_U32);
  output_free(&once);
  output_free(&twice);
  fixture_free(&on);
}

static void a_path_needs_room_and_a_tree(const sssp_options *options) {
  fixture on = small_graph(4, ARCS({0, 1, 1}, {1, 2, 1}), SSSP_U32, options);
  uint64_t parents[] = {0, 0, 1, SSSP_NONE}, path[3], length;
  sssp_output output = {.struct_size = sizeof output, .parents = parents};
  CHECK_FAILS(sssp_path(on.graph, &output, 2, NULL, 0, &length), SSSP_ERR_BUFFER, "3 vertices");
  CHECK_EQUAL(length, 3);
  CHECK_OK(sssp_path(on.graph, &output, 3, path, 3, &length));
  CHECK_EQUAL(length, 0);
  CHECK_FAILS(sssp_path(on.graph, &output, 4, path, 3, &length), SSSP_ERR_ARGUMENT, "is 4");
  CHECK_FAILS(sssp_path(on.graph, &output, 2, parents, 3, &length), SSSP_ERR_ARGUMENT, "overlaps");
  parents[1] = 2;
  CHECK_FAILS(sssp_path(on.graph, &output, 2, path, 3, &length), SSSP_ERR_ARGUMENT, "circle");
  parents[1] = 9;
  CHECK_FAILS(sssp_path(on.graph, &output, 2, path, 3, &length), SSSP_ERR_ARGUMENT, "is 9");
  fixture_free(&on);
}

int main(void) {
  for_each_thread_count(absorbed_weights_make_no_circle);
  for_each_thread_count(zero_weights_give_a_tree);
  for_each_thread_count(the_parent_arc_is_the_first_of_the_cheapest);
  for_each_context(ties_go_to_the_first_arc);
  for_each_thread_count(a_source_listed_twice_counts_once);
  a_path_needs_room_and_a_tree(NULL);
}
