/* A saved graph is the graph that it was, and a failed write leaves the old file whole. */

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/routes.h"

static void a_saved_graph_keeps_its_ids_and_what_was_prepared(const sssp_options *options) {
  uint64_t seed = 1;
  for (sssp_type type = SSSP_I32; type <= SSSP_F64; type++) {
    describe_case("%s", type_name(type));
    recipe recipe = {.shape = type % 2 ? SHAPE_GRID : SHAPE_SKEWED, .num_vertices = 400};
    layout layout = random_layout(&seed, type);
    layout.index_base = 1, layout.unweighted = type == SSSP_F32;
    fixture on = fixture_of(random_csr(recipe, layout), options);
    sssp_graph *prepared, *opened;
    CHECK_OK(sssp_graph_prepare_routes(on.graph, options, &prepared));
    CHECK_OK(reopen(prepared, options, &opened));
    sssp_graph_info before = {.struct_size = sizeof before}, after = before;
    CHECK_OK(sssp_graph_describe(on.graph, &before));
    CHECK_OK(sssp_graph_describe(opened, &after));
    CHECK(memcmp(&before, &after, sizeof before) == 0);
    uint64_t routes[2];
    CHECK_OK(check_route((router){&on.csr, prepared, type, options, false}, 1, 300, &routes[0]));
    CHECK_OK(check_route((router){&on.csr, opened, type, options, false}, 1, 300, &routes[1]));
    CHECK_EQUAL(routes[1], routes[0]);
    check_reversed((router){&on.csr, opened, type, options, false}, 2);
    sssp_graph_free(opened);
    sssp_graph_free(prepared);
    fixture_free(&on);
  }
}

static uint64_t vertices_in(const char *path) {
  sssp_graph *graph;
  sssp_graph_info info = {.struct_size = sizeof info};
  CHECK_OK(sssp_graph_from_file(path, NULL, NULL, &graph, NULL));
  CHECK_OK(sssp_graph_describe(graph, &info));
  sssp_graph_free(graph);
  return info.num_vertices;
}

static void a_failed_write_leaves_the_old_file_whole_and_nothing_else(void) {
  char folder[4000], path[4096], link[4096];
  scratch_path(folder, sizeof folder);
  CHECK(mkdir(folder, 0700) == 0);
  snprintf(path, sizeof path, "%s/graph", folder);
  snprintf(link, sizeof link, "%s/link", folder);
  fixture small = small_graph(2, ARCS({0, 1, 1}), SSSP_U32, NULL);
  fixture large = fixture_of(random_csr((recipe){.num_vertices = 2000}, (layout){0}), NULL);
  CHECK_OK(sssp_graph_save(small.graph, path, NULL));
  CHECK(chmod(path, 0600) == 0 && symlink("graph", link) == 0);

  struct rlimit usual, tight;
  CHECK(getrlimit(RLIMIT_FSIZE, &usual) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
  tight = usual, tight.rlim_cur = 4096;
  CHECK(setrlimit(RLIMIT_FSIZE, &tight) == 0);
  sssp_status status = sssp_graph_save(large.graph, path, NULL);
  CHECK(setrlimit(RLIMIT_FSIZE, &usual) == 0);
  CHECK_FAILS(status, SSSP_ERR_IO, "graph: cannot write");
  CHECK_EQUAL(vertices_in(path), 2);
  CHECK_FAILS(sssp_graph_save(large.graph, folder, NULL), SSSP_ERR_IO, "not a regular file");
  CHECK_FAILS(sssp_graph_save(large.graph, NULL, NULL), SSSP_ERR_ARGUMENT, "path is NULL");

  struct stat about;
  CHECK_OK(sssp_graph_save(large.graph, link, NULL));
  CHECK(stat(path, &about) == 0 && (about.st_mode & 0777) == 0600);
  CHECK_EQUAL(vertices_in(path), 2000);
  CHECK(unlink(link) == 0 && unlink(path) == 0 && rmdir(folder) == 0);
  CHECK_STATUS(sssp_graph_save(small.graph, path, NULL), SSSP_ERR_IO);
  fixture_free(&small);
  fixture_free(&large);
}

int main(void) {
  for_each_thread_count(a_saved_graph_keeps_its_ids_and_what_was_prepared);
  a_failed_write_leaves_the_old_file_whole_and_nothing_else();
}
