/* The ABI as released. tests/interfaces adds to it, and lets nothing change. */
#ifndef SSSP_H
#define SSSP_H
#include <stddef.h>
#include <stdint.h>
#ifdef __cplusplus
extern "C" {
#endif
struct sssp_labpq;
struct sssp_options;
struct sssp_policy;
struct sssp_radii;
struct sssp_shortcuts;
typedef int32_t sssp_status;
#define SSSP_OK 0
#define SSSP_ERR_ARGUMENT 1
#define SSSP_ERR_GRAPH 2
#define SSSP_ERR_WEIGHT 3
#define SSSP_ERR_OVERFLOW 4
#define SSSP_ERR_MEMORY 5
#define SSSP_ERR_BUFFER 6
#define SSSP_ERR_CANCELLED 7
#define SSSP_ERR_NEGATIVE_CYCLE 8
#define SSSP_ERR_IO 9
#define SSSP_ERR_FORMAT 10
#define SSSP_ERR_LIMIT 11
#define SSSP_ERR_INTERNAL 12
#define SSSP_ERR_WRONG 13
const char *sssp_last_error(void);
void sssp_set_last_error(const char *message);
#define SSSP_AUTO 0
typedef int32_t sssp_type;
#define SSSP_I32 1
#define SSSP_U32 2
#define SSSP_I64 3
#define SSSP_U64 4
#define SSSP_F32 5
#define SSSP_F64 6
typedef struct sssp_array {
  const void *data;
  sssp_type type;
  uint32_t stride;
} sssp_array;
typedef struct sssp_csr {
  size_t struct_size;
  uint64_t num_vertices;
  uint64_t num_edges;
  struct sssp_array offsets;
  struct sssp_array targets;
  struct sssp_array weights;
  uint64_t index_base;
  int64_t closed_at_max;
} sssp_csr;
typedef struct sssp_graph sssp_graph;
sssp_status sssp_graph_from_csr(const struct sssp_csr *csr,
                                const struct sssp_options *options,
                                struct sssp_graph **graph);
void sssp_graph_free(struct sssp_graph *graph);
typedef struct sssp_graph_info {
  size_t struct_size;
  uint64_t num_vertices;
  uint64_t num_edges;
  uint64_t index_base;
  sssp_type weight_type;
  int32_t symmetric;
} sssp_graph_info;
sssp_status sssp_graph_from_csr_with_transpose(const struct sssp_csr *csr,
                                               const struct sssp_csr *transpose,
                                               const struct sssp_options *options,
                                               struct sssp_graph **graph);
sssp_status sssp_graph_describe(const struct sssp_graph *graph, struct sssp_graph_info *info);
sssp_status sssp_graph_csr(const struct sssp_graph *graph, struct sssp_csr *csr);
sssp_status sssp_distances(const struct sssp_graph *graph,
                           uint64_t source,
                           void *distances,
                           sssp_type distance_type,
                           const struct sssp_options *options);
typedef int64_t sssp_batch;
#define SSSP_BATCH_NONE 0
#define SSSP_BATCH_AUTO 1
#define SSSP_BATCH_ACROSS 2
#define SSSP_BATCH_WITHIN 3
typedef int32_t sssp_algorithm;
#define SSSP_ALGORITHM_AUTO 0
#define SSSP_ALGORITHM_RHO 1
#define SSSP_ALGORITHM_DELTA_STAR 2
#define SSSP_ALGORITHM_BELLMAN_FORD 3
#define SSSP_ALGORITHM_DIJKSTRA 4
#define SSSP_ALGORITHM_DELTA 5
#define SSSP_ALGORITHM_RADIUS 6
#define SSSP_ALGORITHM_SHI_SPENCER 7
#define SSSP_ALGORITHM_CUSTOM 8
typedef struct sssp_query {
  size_t struct_size;
  sssp_type distance_type;
  sssp_algorithm algorithm;
  uint64_t rho;
  double delta;
  const uint64_t *sources;
  uint64_t num_sources;
  const uint64_t *targets;
  uint64_t num_targets;
  const void *cutoff;
  const void *source_distances;
  sssp_batch batch;
  const struct sssp_radii *radii;
  const struct sssp_shortcuts *shortcuts;
  const struct sssp_policy *policy;
  const void *potentials;
  uint64_t nearest_targets;
} sssp_query;
#define SSSP_NONE UINT64_MAX
typedef int64_t sssp_row_contents;
#define SSSP_ROW_PARENTS 1
#define SSSP_ROW_PARENT_ARCS 2
#define SSSP_ROW_SPARSE 4
#define SSSP_ROW_ORDER 8
typedef struct sssp_row {
  size_t struct_size;
  uint64_t index;
  uint64_t count;
  const uint64_t *vertices;
  const void *distances;
  const uint64_t *parents;
  const uint64_t *parent_arcs;
  const uint64_t *order;
} sssp_row;
typedef int32_t (*sssp_row_callback)(void *data, const struct sssp_row *row);
typedef struct sssp_output {
  size_t struct_size;
  void *distances;
  uint64_t *parents;
  uint64_t *parent_arcs;
  uint64_t *nearest_sources;
  uint64_t *vertices;
  uint64_t capacity;
  uint64_t *count;
  uint64_t *cycle;
  uint64_t cycle_capacity;
  uint64_t *cycle_length;
  sssp_row_callback row_callback;
  void *row_data;
  sssp_row_contents row_contents;
  uint64_t *order;
} sssp_output;
sssp_status sssp_solve(const struct sssp_graph *graph,
                       const struct sssp_query *query,
                       const struct sssp_output *output,
                       const struct sssp_options *options);
sssp_status sssp_path(const struct sssp_graph *graph,
                      const struct sssp_output *output,
                      uint64_t vertex,
                      uint64_t *path,
                      uint64_t capacity,
                      uint64_t *length);
sssp_status sssp_pairs(const struct sssp_graph *graph,
                       const uint64_t *sources,
                       const uint64_t *targets,
                       uint64_t count,
                       void *distances,
                       sssp_type distance_type,
                       const struct sssp_options *options);
sssp_status sssp_route(const struct sssp_graph *graph,
                       uint64_t source,
                       uint64_t target,
                       void *distance,
                       sssp_type distance_type,
                       uint64_t *vertices,
                       uint64_t *arcs,
                       uint64_t capacity,
                       uint64_t *length,
                       const struct sssp_options *options);
typedef int32_t (*sssp_route_callback)(void *data,
                                       const void *distance,
                                       const uint64_t *vertices,
                                       const uint64_t *arcs,
                                       uint64_t length);
sssp_status sssp_k_routes(const struct sssp_graph *graph,
                          uint64_t source,
                          uint64_t target,
                          uint64_t k,
                          sssp_type distance_type,
                          sssp_route_callback callback,
                          void *data,
                          const struct sssp_options *options);
typedef int64_t sssp_ties;
#define SSSP_TIES_ONE 0
#define SSSP_TIES_SPLIT 1
typedef struct sssp_demand {
  size_t struct_size;
  const uint64_t *sources;
  uint64_t num_sources;
  const uint64_t *targets;
  uint64_t num_targets;
  const double *amounts;
  sssp_ties ties;
  int64_t paired;
  const double *cutoff;
} sssp_demand;
sssp_status sssp_flows(const struct sssp_graph *graph,
                       const struct sssp_demand *demand,
                       double *arc_flows,
                       double *vertex_flows,
                       double *unrouted,
                       const struct sssp_options *options);
sssp_status sssp_graph_update_weights(struct sssp_graph *graph,
                                      const struct sssp_array *weights,
                                      const uint64_t *arcs,
                                      uint64_t count,
                                      const struct sssp_options *options);
sssp_status sssp_graph_with_weights(const struct sssp_graph *graph,
                                    const struct sssp_array *weights,
                                    const struct sssp_options *options,
                                    struct sssp_graph **other);
typedef struct sssp_preparation {
  size_t struct_size;
  uint64_t arcs_dropped;
  uint64_t vertices_contracted;
  uint64_t core_vertices;
  uint64_t core_arcs;
  uint64_t renumbered;
  uint64_t bytes;
} sssp_preparation;
sssp_status sssp_graph_prepare(const struct sssp_graph *graph,
                               const struct sssp_options *options,
                               struct sssp_graph **prepared);
sssp_status sssp_graph_prepare_routes(const struct sssp_graph *graph,
                                      const struct sssp_options *options,
                                      struct sssp_graph **prepared);
sssp_status sssp_graph_prepare_topology(const struct sssp_graph *graph,
                                        const struct sssp_options *options,
                                        struct sssp_graph **prepared);
sssp_status sssp_graph_reverse(const struct sssp_graph *graph,
                               const struct sssp_options *options,
                               struct sssp_graph **reversed);
sssp_status sssp_graph_preparation(const struct sssp_graph *prepared,
                                   struct sssp_preparation *preparation);
typedef struct sssp_file sssp_file;
typedef struct sssp_read_options {
  size_t struct_size;
  const char *format;
  const char *encoding;
  const char *source_column;
  const char *target_column;
  const char *weight_column;
  int32_t undirected;
  int32_t unweighted;
  int32_t separator;
  int32_t decimal;
  int32_t header;
  int32_t numeric_names;
  uint64_t skip_lines;
  uint64_t max_line_bytes;
  uint64_t max_decompressed_bytes;
  uint64_t max_vertices;
  const char *direction_column;
  const char *reverse_weight_column;
  const char *missing_weight;
  const char *vertex_key;
  const char *id_column;
  int32_t name_arcs;
  int32_t zero_arcs;
  sssp_type weight_type;
  int32_t through_zones;
  uint64_t index_base;
  const char *no_arc;
} sssp_read_options;
typedef struct sssp_file_info {
  size_t struct_size;
  const char *format;
  const char *notes;
  const char *warnings;
} sssp_file_info;
sssp_status sssp_graph_from_file(const char *path,
                                 const struct sssp_read_options *how,
                                 const struct sssp_options *options,
                                 struct sssp_graph **graph,
                                 struct sssp_file **file);
sssp_status sssp_graph_save(const struct sssp_graph *graph,
                            const char *path,
                            const struct sssp_options *options);
sssp_status sssp_file_describe(const struct sssp_file *file, struct sssp_file_info *info);
sssp_status sssp_file_find_vertex(const struct sssp_file *file, const char *name, uint64_t *vertex);
sssp_status sssp_file_origin(const struct sssp_file *file, uint64_t vertex, uint64_t *origin);
sssp_status sssp_file_vertex_name(const struct sssp_file *file,
                                  uint64_t vertex,
                                  char *name,
                                  uint64_t capacity,
                                  uint64_t *size);
sssp_status sssp_file_arc_name(const struct sssp_file *file,
                               uint64_t arc,
                               char *name,
                               uint64_t capacity,
                               uint64_t *size);
void sssp_file_free(struct sssp_file *file);
typedef struct sssp_context sssp_context;
typedef struct sssp_context_info {
  size_t struct_size;
  const char *vector_form;
  const uint32_t *cpus;
  uint32_t num_cpus;
  uint32_t threads;
} sssp_context_info;
sssp_status sssp_context_create(uint32_t threads, struct sssp_context **context);
sssp_status sssp_context_create_on_cpus(uint32_t threads,
                                        const uint32_t *cpus,
                                        uint32_t num_cpus,
                                        struct sssp_context **context);
sssp_status sssp_context_describe(const struct sssp_context *context,
                                  struct sssp_context_info *info);
void sssp_context_free(struct sssp_context *context);
typedef int32_t (*sssp_progress_callback)(void *data, uint64_t done, uint64_t total);
typedef struct sssp_statistics {
  size_t struct_size;
  uint64_t steps;
  uint64_t vertices_extracted;
  uint64_t vertices_relaxed;
  uint64_t arcs_relaxed;
  uint64_t busiest_thread_arcs;
  const char *method;
} sssp_statistics;
typedef struct sssp_step {
  size_t struct_size;
  uint64_t index;
  double threshold;
  uint64_t vertices_extracted;
  uint64_t vertices_relaxed;
  uint64_t arcs_relaxed;
} sssp_step;
typedef void (*sssp_trace_callback)(void *data, const struct sssp_step *step);
typedef int32_t sssp_switch;
#define SSSP_ON 1
#define SSSP_OFF 2
typedef int32_t sssp_labpq_kind;
#define SSSP_LABPQ_TREE 1
#define SSSP_LABPQ_ARRAY 2
typedef struct sssp_options {
  size_t struct_size;
  struct sssp_context *context;
  sssp_progress_callback progress;
  void *progress_data;
  struct sssp_statistics *statistics;
  sssp_trace_callback trace;
  void *trace_data;
  sssp_labpq_kind queue;
  sssp_switch sampled_threshold;
  sssp_switch bidirectional;
  sssp_switch local_search;
  uint64_t memory_limit;
} sssp_options;
sssp_status sssp_verify(const struct sssp_graph *graph,
                        const struct sssp_query *query,
                        const struct sssp_output *output,
                        double tolerance,
                        uint64_t *vertex,
                        const struct sssp_options *options);
sssp_status sssp_rho(const struct sssp_graph *graph,
                     uint64_t source,
                     uint64_t rho,
                     void *distances,
                     sssp_type distance_type,
                     const struct sssp_options *options);
sssp_status sssp_delta_star(const struct sssp_graph *graph,
                            uint64_t source,
                            double delta,
                            void *distances,
                            sssp_type distance_type,
                            const struct sssp_options *options);
sssp_status sssp_bellman_ford(const struct sssp_graph *graph,
                              uint64_t source,
                              void *distances,
                              sssp_type distance_type,
                              const struct sssp_options *options);
sssp_status sssp_dijkstra(const struct sssp_graph *graph,
                          uint64_t source,
                          void *distances,
                          sssp_type distance_type,
                          const struct sssp_options *options);
sssp_status sssp_delta(const struct sssp_graph *graph,
                       uint64_t source,
                       double delta,
                       void *distances,
                       sssp_type distance_type,
                       const struct sssp_options *options);
sssp_status sssp_radius(const struct sssp_graph *graph,
                        uint64_t source,
                        uint64_t rho,
                        void *distances,
                        sssp_type distance_type,
                        const struct sssp_options *options);
sssp_status sssp_shi_spencer(const struct sssp_graph *graph,
                             uint64_t source,
                             uint64_t rho,
                             void *distances,
                             sssp_type distance_type,
                             const struct sssp_options *options);
typedef struct sssp_radii sssp_radii;
typedef struct sssp_shortcuts sssp_shortcuts;
sssp_status sssp_radii_create(const struct sssp_graph *graph,
                              uint64_t rho,
                              const struct sssp_options *options,
                              struct sssp_radii **radii);
void sssp_radii_free(struct sssp_radii *radii);
sssp_status sssp_shortcuts_create(const struct sssp_graph *graph,
                                  uint64_t rho,
                                  const struct sssp_options *options,
                                  struct sssp_shortcuts **shortcuts);
void sssp_shortcuts_free(struct sssp_shortcuts *shortcuts);
sssp_status sssp_estimate_k(const struct sssp_graph *graph,
                            const uint64_t *rhos,
                            uint64_t count,
                            uint64_t samples,
                            uint64_t *ks,
                            const struct sssp_options *options);
typedef double (*sssp_threshold_callback)(void *data, struct sssp_labpq *queue);
typedef int32_t (*sssp_finish_callback)(void *data, struct sssp_labpq *queue, double threshold);
typedef struct sssp_policy {
  size_t struct_size;
  sssp_threshold_callback threshold;
  sssp_finish_callback finished;
  void *data;
  struct sssp_array values;
} sssp_policy;
sssp_status sssp_custom(const struct sssp_graph *graph,
                        uint64_t source,
                        const struct sssp_policy *policy,
                        void *distances,
                        sssp_type distance_type,
                        const struct sssp_options *options);
typedef struct sssp_labpq sssp_labpq;
sssp_status sssp_labpq_create(sssp_labpq_kind kind,
                              uint64_t universe,
                              const void *keys,
                              sssp_type key_type,
                              const struct sssp_options *options,
                              struct sssp_labpq **queue);
void sssp_labpq_free(struct sssp_labpq *queue);
sssp_status sssp_labpq_update(struct sssp_labpq *queue, uint64_t id);
sssp_status sssp_labpq_update_batch(struct sssp_labpq *queue, const uint32_t *ids, uint64_t count);
sssp_status sssp_labpq_remove(struct sssp_labpq *queue, const uint32_t *ids, uint64_t count);
sssp_status sssp_labpq_grow(struct sssp_labpq *queue,
                            uint64_t universe,
                            const void *keys,
                            const void *values);
sssp_status sssp_labpq_set_values(struct sssp_labpq *queue, const void *values);
sssp_status sssp_labpq_extract(struct sssp_labpq *queue,
                               const void *threshold,
                               uint32_t *ids,
                               uint64_t capacity,
                               uint64_t *count);
sssp_status sssp_labpq_size(struct sssp_labpq *queue, uint64_t *size);
sssp_status sssp_labpq_minimum(struct sssp_labpq *queue, void *key);
sssp_status sssp_labpq_rank(struct sssp_labpq *queue, uint64_t rho, void *key);
sssp_status sssp_labpq_min_sum(struct sssp_labpq *queue, void *key);
typedef void (*sssp_labpq_fold)(void *sum, uint64_t id, const void *key);
sssp_status sssp_labpq_reduce(struct sssp_labpq *queue, sssp_labpq_fold fold, void *sum);
#define SSSP_VERSION_MAJOR 1
#define SSSP_VERSION_MINOR 2
#define SSSP_VERSION_PATCH 0
const char *sssp_version(void);
#ifdef __cplusplus
}
#endif
#endif
