/* A file becomes a graph that owns its arrays, with its names beside it. */

#include <unistd.h>

#include "support/support.h"

static char path[4096];

/* Makes `text` the content of the scratch file at `path`. */
static void write_file(const char *text) {
  FILE *file = fopen(path, "w");
  CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static uint64_t vertex_named(const sssp_file *file, const char *name) {
  uint64_t vertex;
  CHECK_OK(sssp_file_find_vertex(file, name, &vertex));
  return vertex;
}

static void a_table_is_searched_by_its_names(const sssp_options *options) {
  write_file("From;To;Cost\r\nAsh;Z\xfcrich;1,5\r\nZ\xfcrich;Oak;2\r\nAsh;Oak;4\r\n");
  sssp_graph *graph;
  sssp_file *file;
  CHECK_OK(sssp_graph_from_file(path, NULL, options, &graph, &file));
  double distances[3];
  CHECK_OK(sssp_distances(graph, vertex_named(file, "Ash"), distances, SSSP_F64, options));
  sssp_graph_free(graph);
  CHECK(distances[vertex_named(file, "Oak")] == 3.5);

  sssp_file_info info = {.struct_size = sizeof info};
  CHECK_OK(sssp_file_describe(file, &info));
  CHECK(!strcmp(info.format, "csv"));
  CHECK(strstr(info.notes, "`Cost`") && strstr(info.warnings, "Windows-1252"));

  char name[8] = "before";
  uint64_t size = 0, vertex;
  CHECK_STATUS(sssp_file_vertex_name(file, 1, NULL, 0, &size), SSSP_ERR_BUFFER);
  CHECK_EQUAL(size, 8);
  CHECK_STATUS(sssp_file_vertex_name(file, 1, name, 7, NULL), SSSP_ERR_BUFFER);
  CHECK(!strcmp(name, "before"));
  CHECK_OK(sssp_file_vertex_name(file, 1, name, sizeof name, NULL));
  CHECK(!strcmp(name, "Z\xc3\xbcrich"));
  CHECK_FAILS(sssp_file_vertex_name(file, 3, name, 8, NULL), SSSP_ERR_ARGUMENT, "vertex is 3");
  CHECK_FAILS(sssp_file_find_vertex(file, "Elm", &vertex), SSSP_ERR_ARGUMENT, "Elm");
  CHECK_FAILS(sssp_file_find_vertex(file, NULL, &vertex), SSSP_ERR_ARGUMENT, "NULL");
  sssp_file_free(file);
}

static void options_settle_an_ambiguous_file_and_its_arrays_can_be_read(void) {
  write_file("20 10 7 9\n");
  sssp_graph *graph;
  CHECK_FAILS(sssp_graph_from_file(path, NULL, NULL, &graph, NULL), SSSP_ERR_FORMAT, "column");
  sssp_read_options how = {.struct_size = sizeof how, .weight_column = "4", .undirected = 1};
  CHECK_OK(sssp_graph_from_file(path, &how, NULL, &graph, NULL));
  sssp_csr csr = {.struct_size = sizeof csr};
  CHECK_OK(sssp_graph_csr(graph, &csr));
  CHECK(csr.num_vertices == 2 && csr.num_edges == 2 && csr.index_base == 0);
  CHECK(csr.offsets.type == SSSP_U64 && csr.targets.type == SSSP_U32);
  CHECK(integer_at(csr.targets, 0) == 1 && integer_at(csr.weights, 1) == 9);
  sssp_graph_free(graph);

  how.no_arc = "9";
  CHECK_OK(sssp_graph_from_file(path, &how, NULL, &graph, NULL));
  CHECK_OK(sssp_graph_csr(graph, &csr));
  CHECK(csr.num_vertices == 2 && csr.num_edges == 0);
  sssp_graph_free(graph);

  how = (sssp_read_options){.struct_size = sizeof how, .unweighted = 1};
  CHECK(freopen(path, "r", stdin));
  CHECK_OK(sssp_graph_from_file("-", &how, NULL, &graph, NULL));
  CHECK_OK(sssp_graph_csr(graph, &csr));
  CHECK(csr.num_edges == 1 && csr.weights.data == NULL);
  sssp_graph_free(graph);
}

static void zones_have_origins_and_arcs_have_names(uint64_t base) {
  write_file("<NUMBER OF NODES> 2\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 1\n1 2 9 9 4 ;\n");
  sssp_read_options how = {.struct_size = sizeof how, .name_arcs = 1, .index_base = base};
  sssp_graph *graph;
  sssp_file *file;
  CHECK_OK(sssp_graph_from_file(path, &how, NULL, &graph, &file));
  uint64_t origin, distances[3];
  CHECK_OK(sssp_file_origin(file, vertex_named(file, "1"), &origin));
  CHECK_OK(sssp_distances(graph, origin, distances, SSSP_U64, NULL));
  CHECK(origin == 2 + base && distances[0] == 0 && distances[1] == 4);
  CHECK_FAILS(sssp_file_origin(file, 3 + base, &origin), SSSP_ERR_ARGUMENT, "vertex is");
  CHECK_FAILS(sssp_file_origin(file, base - 1, &origin), SSSP_ERR_ARGUMENT, "vertex is");
  char name[8];
  CHECK_OK(sssp_file_arc_name(file, base, name, sizeof name, NULL));
  CHECK(!strcmp(name, "4"));
  CHECK_FAILS(sssp_file_arc_name(file, 2 + base, name, sizeof name, NULL), SSSP_ERR_ARGUMENT,
              "arc is");
  CHECK_OK(sssp_file_vertex_name(file, 1 + base, name, sizeof name, NULL));
  CHECK(!strcmp(name, "2"));
  sssp_graph_free(graph);
  sssp_file_free(file);
}

static void check_refused(const char *name, sssp_read_options how, sssp_status status,
                          const char *words) {
  sssp_graph *graph = (sssp_graph *)path;
  sssp_file *file = (sssp_file *)path;
  how.struct_size = sizeof how;
  CHECK_FAILS(sssp_graph_from_file(name, &how, NULL, &graph, &file), status, words);
  CHECK(graph == NULL && file == NULL);
}

static void a_refusal_says_why_and_leaves_no_handle(void) {
  write_file("p sp 2 1\na 1 2 far\n");
  check_refused(path, (sssp_read_options){.index_base = 2}, SSSP_ERR_ARGUMENT, "index_base is 2");
  check_refused(path, (sssp_read_options){0}, SSSP_ERR_FORMAT, "line 2: the weight `far`");
  check_refused(path, (sssp_read_options){.max_vertices = 1}, SSSP_ERR_LIMIT, "2 vertices");
  check_refused(path, (sssp_read_options){.format = "gml"}, SSSP_ERR_ARGUMENT, "gml");
  check_refused(path, (sssp_read_options){.header = 2}, SSSP_ERR_ARGUMENT, "header is 2");
  check_refused("no/such.gr", (sssp_read_options){0}, SSSP_ERR_IO, "no/such.gr");
  check_refused(NULL, (sssp_read_options){0}, SSSP_ERR_ARGUMENT, "path is NULL");
  CHECK_FAILS(sssp_graph_from_file(path, NULL, NULL, NULL, NULL), SSSP_ERR_ARGUMENT, "graph");
  sssp_file_free(NULL);
}

static void new_york_agrees_with_dijkstra_on_its_own_arrays(void) {
  const char *roads = real_graph("USA-road-d.NY.gr.gz");
  if (!roads) return;
  sssp_graph *graph;
  CHECK_OK(sssp_graph_from_file(roads, NULL, NULL, &graph, NULL));
  sssp_csr csr = {.struct_size = sizeof csr};
  CHECK_OK(sssp_graph_csr(graph, &csr));
  CHECK_EQUAL(csr.num_edges, 733846);
  uint32_t *found = allocate(csr.num_vertices, 4), *expected = allocate(csr.num_vertices, 4);
  CHECK_OK(sssp_distances(graph, 0, found, SSSP_U32, NULL));
  CHECK_OK(dijkstra(&csr, 0, expected, SSSP_U32));
  CHECK_DISTANCES(found, expected, csr.num_vertices, SSSP_U32);
  free(found);
  free(expected);
  sssp_graph_free(graph);
}

int main(void) {
  const char *folder = getenv("TMPDIR");
  snprintf(path, sizeof path, "%s/sssp-files-XXXXXX", folder ? folder : "/tmp");
  int descriptor = mkstemp(path);
  CHECK(descriptor >= 0 && close(descriptor) == 0);

  for_each_thread_count(a_table_is_searched_by_its_names);
  options_settle_an_ambiguous_file_and_its_arrays_can_be_read();
  zones_have_origins_and_arcs_have_names(0);
  zones_have_origins_and_arcs_have_names(1);
  a_refusal_says_why_and_leaves_no_handle();
  new_york_agrees_with_dijkstra_on_its_own_arrays();
  return remove(path);
}
