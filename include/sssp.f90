! sssp for Fortran 2018: all of sssp.h, under the same names. That header is the manual. MIT licence.
!
! - Set index_base to 1, and 1-based arrays are used as they are.
! - A handle is a type(c_ptr). Unsigned integers are signed ones of the same size.
! - A derived type starts out as the defaults, with its struct_size set.
! - Options may be left out. A string that is passed in ends with c_null_char.
module sssp
  use, intrinsic :: iso_c_binding
  implicit none

  integer, parameter, private :: pointer_bytes = bit_size(0_c_intptr_t) / 8
  private :: array_of_i32, array_of_i64, array_of_f32, array_of_f64

  ! Describes an array, with no copy. The library keeps its address, so only a contiguous variable
  ! with the `target` attribute compiles. For a component of an array of structures, write
  ! sssp_array(c_loc(roads(1)%length), SSSP_F64, c_sizeof(roads(1))).
  interface sssp_array_of
    module procedure array_of_i32, array_of_i64, array_of_f32, array_of_f64
  end interface

  ! From here to `contains`, tests/interfaces derives this file from sssp.h.

  integer(c_int32_t), parameter :: SSSP_OK = 0
  integer(c_int32_t), parameter :: SSSP_ERR_ARGUMENT = 1
  integer(c_int32_t), parameter :: SSSP_ERR_GRAPH = 2
  integer(c_int32_t), parameter :: SSSP_ERR_WEIGHT = 3
  integer(c_int32_t), parameter :: SSSP_ERR_OVERFLOW = 4
  integer(c_int32_t), parameter :: SSSP_ERR_MEMORY = 5
  integer(c_int32_t), parameter :: SSSP_ERR_BUFFER = 6
  integer(c_int32_t), parameter :: SSSP_ERR_CANCELLED = 7
  integer(c_int32_t), parameter :: SSSP_ERR_NEGATIVE_CYCLE = 8
  integer(c_int32_t), parameter :: SSSP_ERR_IO = 9
  integer(c_int32_t), parameter :: SSSP_ERR_FORMAT = 10
  integer(c_int32_t), parameter :: SSSP_ERR_LIMIT = 11
  integer(c_int32_t), parameter :: SSSP_ERR_INTERNAL = 12
  integer(c_int32_t), parameter :: SSSP_ERR_WRONG = 13
  integer(c_int32_t), parameter :: SSSP_AUTO = 0
  integer(c_int32_t), parameter :: SSSP_I32 = 1
  integer(c_int32_t), parameter :: SSSP_U32 = 2
  integer(c_int32_t), parameter :: SSSP_I64 = 3
  integer(c_int32_t), parameter :: SSSP_U64 = 4
  integer(c_int32_t), parameter :: SSSP_F32 = 5
  integer(c_int32_t), parameter :: SSSP_F64 = 6
  integer(c_int32_t), parameter :: SSSP_BATCH_NONE = 0
  integer(c_int32_t), parameter :: SSSP_BATCH_AUTO = 1
  integer(c_int32_t), parameter :: SSSP_BATCH_ACROSS = 2
  integer(c_int32_t), parameter :: SSSP_BATCH_WITHIN = 3
  integer(c_int32_t), parameter :: SSSP_ALGORITHM_AUTO = 0
  integer(c_int32_t), parameter :: SSSP_ALGORITHM_RHO = 1
  integer(c_int32_t), parameter :: SSSP_ALGORITHM_DELTA_STAR = 2
  integer(c_int32_t), parameter :: SSSP_ALGORITHM_BELLMAN_FORD = 3
  integer(c_int32_t), parameter :: SSSP_ALGORITHM_DIJKSTRA = 4
  integer(c_int32_t), parameter :: SSSP_ALGORITHM_DELTA = 5
  integer(c_int32_t), parameter :: SSSP_ALGORITHM_RADIUS = 6
  integer(c_int32_t), parameter :: SSSP_ALGORITHM_SHI_SPENCER = 7
  integer(c_int32_t), parameter :: SSSP_ALGORITHM_CUSTOM = 8
  integer(c_int64_t), parameter :: SSSP_NONE = -1_c_int64_t
  integer(c_int32_t), parameter :: SSSP_ROW_PARENTS = 1
  integer(c_int32_t), parameter :: SSSP_ROW_PARENT_ARCS = 2
  integer(c_int32_t), parameter :: SSSP_ROW_SPARSE = 4
  integer(c_int32_t), parameter :: SSSP_ON = 1
  integer(c_int32_t), parameter :: SSSP_OFF = 2
  integer(c_int32_t), parameter :: SSSP_LABPQ_TREE = 1
  integer(c_int32_t), parameter :: SSSP_LABPQ_ARRAY = 2
  integer(c_int32_t), parameter :: SSSP_VERSION_MAJOR = 1
  integer(c_int32_t), parameter :: SSSP_VERSION_MINOR = 0
  integer(c_int32_t), parameter :: SSSP_VERSION_PATCH = 0

  type, bind(C) :: sssp_array
    type(c_ptr) :: data = c_null_ptr
    integer(c_int32_t) :: type = 0
    integer(c_int32_t) :: stride = 0
  end type

  type, bind(C) :: sssp_csr
    integer(c_size_t) :: struct_size = 4 * pointer_bytes + 48
    integer(c_int64_t) :: num_vertices = 0
    integer(c_int64_t) :: num_edges = 0
    type(sssp_array) :: offsets = sssp_array()
    type(sssp_array) :: targets = sssp_array()
    type(sssp_array) :: weights = sssp_array()
    integer(c_int64_t) :: index_base = 0
  end type

  type, bind(C) :: sssp_graph_info
    integer(c_size_t) :: struct_size = 1 * pointer_bytes + 32
    integer(c_int64_t) :: num_vertices = 0
    integer(c_int64_t) :: num_edges = 0
    integer(c_int64_t) :: index_base = 0
    integer(c_int32_t) :: weight_type = 0
    integer(c_int32_t) :: symmetric = 0
  end type

  type, bind(C) :: sssp_query
    integer(c_size_t) :: struct_size = 8 * pointer_bytes + 48
    integer(c_int32_t) :: distance_type = 0
    integer(c_int32_t) :: algorithm = 0
    integer(c_int64_t) :: rho = 0
    real(c_double) :: delta = 0
    type(c_ptr) :: sources = c_null_ptr
    integer(c_int64_t) :: num_sources = 0
    type(c_ptr) :: targets = c_null_ptr
    integer(c_int64_t) :: num_targets = 0
    type(c_ptr) :: cutoff = c_null_ptr
    type(c_ptr) :: source_distances = c_null_ptr
    integer(c_int64_t) :: batch = 0
    type(c_ptr) :: radii = c_null_ptr
    type(c_ptr) :: shortcuts = c_null_ptr
    type(c_ptr) :: policy = c_null_ptr
  end type

  type, bind(C) :: sssp_row
    integer(c_size_t) :: struct_size = 5 * pointer_bytes + 16
    integer(c_int64_t) :: index = 0
    integer(c_int64_t) :: count = 0
    type(c_ptr) :: vertices = c_null_ptr
    type(c_ptr) :: distances = c_null_ptr
    type(c_ptr) :: parents = c_null_ptr
    type(c_ptr) :: parent_arcs = c_null_ptr
  end type

  abstract interface
    function sssp_row_callback(data, row) bind(C)
      import
      type(c_ptr), value :: data
      type(sssp_row) :: row
      integer(c_int32_t) :: sssp_row_callback
    end function
  end interface

  type, bind(C) :: sssp_output
    integer(c_size_t) :: struct_size = 11 * pointer_bytes + 24
    type(c_ptr) :: distances = c_null_ptr
    type(c_ptr) :: parents = c_null_ptr
    type(c_ptr) :: parent_arcs = c_null_ptr
    type(c_ptr) :: nearest_sources = c_null_ptr
    type(c_ptr) :: vertices = c_null_ptr
    integer(c_int64_t) :: capacity = 0
    type(c_ptr) :: count = c_null_ptr
    type(c_ptr) :: cycle = c_null_ptr
    integer(c_int64_t) :: cycle_capacity = 0
    type(c_ptr) :: cycle_length = c_null_ptr
    type(c_funptr) :: row_callback = c_null_funptr
    type(c_ptr) :: row_data = c_null_ptr
    integer(c_int64_t) :: row_contents = 0
  end type

  type, bind(C) :: sssp_preparation
    integer(c_size_t) :: struct_size = 1 * pointer_bytes + 48
    integer(c_int64_t) :: arcs_dropped = 0
    integer(c_int64_t) :: vertices_contracted = 0
    integer(c_int64_t) :: core_vertices = 0
    integer(c_int64_t) :: core_arcs = 0
    integer(c_int64_t) :: renumbered = 0
    integer(c_int64_t) :: bytes = 0
  end type

  type, bind(C) :: sssp_read_options
    integer(c_size_t) :: struct_size = 6 * pointer_bytes + 56
    type(c_ptr) :: format = c_null_ptr
    type(c_ptr) :: encoding = c_null_ptr
    type(c_ptr) :: source_column = c_null_ptr
    type(c_ptr) :: target_column = c_null_ptr
    type(c_ptr) :: weight_column = c_null_ptr
    integer(c_int32_t) :: undirected = 0
    integer(c_int32_t) :: unweighted = 0
    integer(c_int32_t) :: separator = 0
    integer(c_int32_t) :: decimal = 0
    integer(c_int32_t) :: header = 0
    integer(c_int32_t) :: numeric_names = 0
    integer(c_int64_t) :: skip_lines = 0
    integer(c_int64_t) :: max_line_bytes = 0
    integer(c_int64_t) :: max_decompressed_bytes = 0
    integer(c_int64_t) :: max_vertices = 0
  end type

  type, bind(C) :: sssp_file_info
    integer(c_size_t) :: struct_size = 4 * pointer_bytes + 0
    type(c_ptr) :: format = c_null_ptr
    type(c_ptr) :: notes = c_null_ptr
    type(c_ptr) :: warnings = c_null_ptr
  end type

  type, bind(C) :: sssp_context_info
    integer(c_size_t) :: struct_size = 3 * pointer_bytes + 8
    type(c_ptr) :: vector_form = c_null_ptr
    type(c_ptr) :: cpus = c_null_ptr
    integer(c_int32_t) :: num_cpus = 0
    integer(c_int32_t) :: threads = 0
  end type

  abstract interface
    function sssp_progress_callback(data, done, total) bind(C)
      import
      type(c_ptr), value :: data
      integer(c_int64_t), value :: done
      integer(c_int64_t), value :: total
      integer(c_int32_t) :: sssp_progress_callback
    end function
  end interface

  type, bind(C) :: sssp_statistics
    integer(c_size_t) :: struct_size = 2 * pointer_bytes + 40
    integer(c_int64_t) :: steps = 0
    integer(c_int64_t) :: vertices_extracted = 0
    integer(c_int64_t) :: vertices_relaxed = 0
    integer(c_int64_t) :: arcs_relaxed = 0
    integer(c_int64_t) :: busiest_thread_arcs = 0
    type(c_ptr) :: method = c_null_ptr
  end type

  type, bind(C) :: sssp_step
    integer(c_size_t) :: struct_size = 1 * pointer_bytes + 40
    integer(c_int64_t) :: index = 0
    real(c_double) :: threshold = 0
    integer(c_int64_t) :: vertices_extracted = 0
    integer(c_int64_t) :: vertices_relaxed = 0
    integer(c_int64_t) :: arcs_relaxed = 0
  end type

  abstract interface
    subroutine sssp_trace_callback(data, step) bind(C)
      import
      type(c_ptr), value :: data
      type(sssp_step) :: step
    end subroutine
  end interface

  type, bind(C) :: sssp_options
    integer(c_size_t) :: struct_size = 7 * pointer_bytes + 24
    type(c_ptr) :: context = c_null_ptr
    type(c_funptr) :: progress = c_null_funptr
    type(c_ptr) :: progress_data = c_null_ptr
    type(c_ptr) :: statistics = c_null_ptr
    type(c_funptr) :: trace = c_null_funptr
    type(c_ptr) :: trace_data = c_null_ptr
    integer(c_int32_t) :: queue = 0
    integer(c_int32_t) :: sampled_threshold = 0
    integer(c_int32_t) :: bidirectional = 0
    integer(c_int32_t) :: local_search = 0
    integer(c_int64_t) :: memory_limit = 0
  end type

  abstract interface
    function sssp_threshold_callback(data, queue) bind(C)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: queue
      real(c_double) :: sssp_threshold_callback
    end function
  end interface

  abstract interface
    function sssp_finish_callback(data, queue, threshold) bind(C)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: queue
      real(c_double), value :: threshold
      integer(c_int32_t) :: sssp_finish_callback
    end function
  end interface

  type, bind(C) :: sssp_policy
    integer(c_size_t) :: struct_size = 5 * pointer_bytes + 8
    type(c_funptr) :: threshold = c_null_funptr
    type(c_funptr) :: finished = c_null_funptr
    type(c_ptr) :: data = c_null_ptr
    type(sssp_array) :: values = sssp_array()
  end type

  abstract interface
    subroutine sssp_labpq_fold(sum, id, key) bind(C)
      import
      type(c_ptr), value :: sum
      integer(c_int64_t), value :: id
      type(c_ptr), value :: key
    end subroutine
  end interface

  interface
    function sssp_last_error() bind(C)
      import
      type(c_ptr) :: sssp_last_error
    end function
  end interface

  interface
    function sssp_graph_from_csr(csr, options, graph) bind(C)
      import
      type(sssp_csr) :: csr
      type(sssp_options), optional :: options
      type(c_ptr), intent(out) :: graph
      integer(c_int32_t) :: sssp_graph_from_csr
    end function
  end interface

  interface
    subroutine sssp_graph_free(graph) bind(C)
      import
      type(c_ptr), value :: graph
    end subroutine
  end interface

  interface
    function sssp_graph_describe(graph, info) bind(C)
      import
      type(c_ptr), value :: graph
      type(sssp_graph_info) :: info
      integer(c_int32_t) :: sssp_graph_describe
    end function
  end interface

  interface
    function sssp_graph_csr(graph, csr) bind(C)
      import
      type(c_ptr), value :: graph
      type(sssp_csr) :: csr
      integer(c_int32_t) :: sssp_graph_csr
    end function
  end interface

  interface
    function sssp_distances(graph, source, distances, distance_type, options) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), value :: source
      type(*), intent(inout) :: distances(*)
      integer(c_int32_t), value :: distance_type
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_distances
    end function
  end interface

  interface
    function sssp_solve(graph, query, output, options) bind(C)
      import
      type(c_ptr), value :: graph
      type(sssp_query) :: query
      type(sssp_output) :: output
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_solve
    end function
  end interface

  interface
    function sssp_path(graph, output, vertex, path, capacity, length) bind(C)
      import
      type(c_ptr), value :: graph
      type(sssp_output) :: output
      integer(c_int64_t), value :: vertex
      integer(c_int64_t), intent(inout) :: path(*)
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: length
      integer(c_int32_t) :: sssp_path
    end function
  end interface

  interface
    function sssp_graph_prepare(graph, options, prepared) bind(C)
      import
      type(c_ptr), value :: graph
      type(sssp_options), optional :: options
      type(c_ptr), intent(out) :: prepared
      integer(c_int32_t) :: sssp_graph_prepare
    end function
  end interface

  interface
    function sssp_graph_preparation(prepared, preparation) bind(C)
      import
      type(c_ptr), value :: prepared
      type(sssp_preparation) :: preparation
      integer(c_int32_t) :: sssp_graph_preparation
    end function
  end interface

  interface
    function sssp_graph_from_file(path, how, options, graph, file) bind(C)
      import
      character(kind=c_char), intent(in) :: path(*)
      type(sssp_read_options), optional :: how
      type(sssp_options), optional :: options
      type(c_ptr), intent(out) :: graph
      type(c_ptr), intent(out) :: file
      integer(c_int32_t) :: sssp_graph_from_file
    end function
  end interface

  interface
    function sssp_file_describe(file, info) bind(C)
      import
      type(c_ptr), value :: file
      type(sssp_file_info) :: info
      integer(c_int32_t) :: sssp_file_describe
    end function
  end interface

  interface
    function sssp_file_find_vertex(file, name, vertex) bind(C)
      import
      type(c_ptr), value :: file
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(inout) :: vertex
      integer(c_int32_t) :: sssp_file_find_vertex
    end function
  end interface

  interface
    function sssp_file_vertex_name(file, vertex, name, capacity, size) bind(C)
      import
      type(c_ptr), value :: file
      integer(c_int64_t), value :: vertex
      character(kind=c_char), intent(inout) :: name(*)
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: size
      integer(c_int32_t) :: sssp_file_vertex_name
    end function
  end interface

  interface
    subroutine sssp_file_free(file) bind(C)
      import
      type(c_ptr), value :: file
    end subroutine
  end interface

  interface
    function sssp_context_create(threads, context) bind(C)
      import
      integer(c_int32_t), value :: threads
      type(c_ptr), intent(out) :: context
      integer(c_int32_t) :: sssp_context_create
    end function
  end interface

  interface
    function sssp_context_create_on_cpus(threads, cpus, num_cpus, context) bind(C)
      import
      integer(c_int32_t), value :: threads
      integer(c_int32_t), intent(in) :: cpus(*)
      integer(c_int32_t), value :: num_cpus
      type(c_ptr), intent(out) :: context
      integer(c_int32_t) :: sssp_context_create_on_cpus
    end function
  end interface

  interface
    function sssp_context_describe(context, info) bind(C)
      import
      type(c_ptr), value :: context
      type(sssp_context_info) :: info
      integer(c_int32_t) :: sssp_context_describe
    end function
  end interface

  interface
    subroutine sssp_context_free(context) bind(C)
      import
      type(c_ptr), value :: context
    end subroutine
  end interface

  interface
    function sssp_verify(graph, query, output, tolerance, vertex, options) bind(C)
      import
      type(c_ptr), value :: graph
      type(sssp_query) :: query
      type(sssp_output) :: output
      real(c_double), value :: tolerance
      integer(c_int64_t), intent(inout) :: vertex
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_verify
    end function
  end interface

  interface
    function sssp_rho(graph, source, rho, distances, distance_type, options) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), value :: source
      integer(c_int64_t), value :: rho
      type(*), intent(inout) :: distances(*)
      integer(c_int32_t), value :: distance_type
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_rho
    end function
  end interface

  interface
    function sssp_delta_star(graph, source, delta, distances, distance_type, options) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), value :: source
      real(c_double), value :: delta
      type(*), intent(inout) :: distances(*)
      integer(c_int32_t), value :: distance_type
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_delta_star
    end function
  end interface

  interface
    function sssp_bellman_ford(graph, source, distances, distance_type, options) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), value :: source
      type(*), intent(inout) :: distances(*)
      integer(c_int32_t), value :: distance_type
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_bellman_ford
    end function
  end interface

  interface
    function sssp_dijkstra(graph, source, distances, distance_type, options) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), value :: source
      type(*), intent(inout) :: distances(*)
      integer(c_int32_t), value :: distance_type
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_dijkstra
    end function
  end interface

  interface
    function sssp_delta(graph, source, delta, distances, distance_type, options) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), value :: source
      real(c_double), value :: delta
      type(*), intent(inout) :: distances(*)
      integer(c_int32_t), value :: distance_type
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_delta
    end function
  end interface

  interface
    function sssp_radius(graph, source, rho, distances, distance_type, options) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), value :: source
      integer(c_int64_t), value :: rho
      type(*), intent(inout) :: distances(*)
      integer(c_int32_t), value :: distance_type
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_radius
    end function
  end interface

  interface
    function sssp_shi_spencer(graph, source, rho, distances, distance_type, options) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), value :: source
      integer(c_int64_t), value :: rho
      type(*), intent(inout) :: distances(*)
      integer(c_int32_t), value :: distance_type
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_shi_spencer
    end function
  end interface

  interface
    function sssp_radii_create(graph, rho, options, radii) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), value :: rho
      type(sssp_options), optional :: options
      type(c_ptr), intent(out) :: radii
      integer(c_int32_t) :: sssp_radii_create
    end function
  end interface

  interface
    subroutine sssp_radii_free(radii) bind(C)
      import
      type(c_ptr), value :: radii
    end subroutine
  end interface

  interface
    function sssp_shortcuts_create(graph, rho, options, shortcuts) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), value :: rho
      type(sssp_options), optional :: options
      type(c_ptr), intent(out) :: shortcuts
      integer(c_int32_t) :: sssp_shortcuts_create
    end function
  end interface

  interface
    subroutine sssp_shortcuts_free(shortcuts) bind(C)
      import
      type(c_ptr), value :: shortcuts
    end subroutine
  end interface

  interface
    function sssp_estimate_k(graph, rhos, count, samples, ks, options) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), intent(in) :: rhos(*)
      integer(c_int64_t), value :: count
      integer(c_int64_t), value :: samples
      integer(c_int64_t), intent(inout) :: ks(*)
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_estimate_k
    end function
  end interface

  interface
    function sssp_custom(graph, source, policy, distances, distance_type, options) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), value :: source
      type(sssp_policy) :: policy
      type(*), intent(inout) :: distances(*)
      integer(c_int32_t), value :: distance_type
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_custom
    end function
  end interface

  interface
    function sssp_labpq_create(kind, universe, keys, key_type, options, queue) bind(C)
      import
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: universe
      type(c_ptr), value :: keys
      integer(c_int32_t), value :: key_type
      type(sssp_options), optional :: options
      type(c_ptr), intent(out) :: queue
      integer(c_int32_t) :: sssp_labpq_create
    end function
  end interface

  interface
    subroutine sssp_labpq_free(queue) bind(C)
      import
      type(c_ptr), value :: queue
    end subroutine
  end interface

  interface
    function sssp_labpq_update(queue, id) bind(C)
      import
      type(c_ptr), value :: queue
      integer(c_int64_t), value :: id
      integer(c_int32_t) :: sssp_labpq_update
    end function
  end interface

  interface
    function sssp_labpq_update_batch(queue, ids, count) bind(C)
      import
      type(c_ptr), value :: queue
      integer(c_int32_t), intent(in) :: ids(*)
      integer(c_int64_t), value :: count
      integer(c_int32_t) :: sssp_labpq_update_batch
    end function
  end interface

  interface
    function sssp_labpq_remove(queue, ids, count) bind(C)
      import
      type(c_ptr), value :: queue
      integer(c_int32_t), intent(in) :: ids(*)
      integer(c_int64_t), value :: count
      integer(c_int32_t) :: sssp_labpq_remove
    end function
  end interface

  interface
    function sssp_labpq_grow(queue, universe, keys, values) bind(C)
      import
      type(c_ptr), value :: queue
      integer(c_int64_t), value :: universe
      type(c_ptr), value :: keys
      type(c_ptr), value :: values
      integer(c_int32_t) :: sssp_labpq_grow
    end function
  end interface

  interface
    function sssp_labpq_set_values(queue, values) bind(C)
      import
      type(c_ptr), value :: queue
      type(c_ptr), value :: values
      integer(c_int32_t) :: sssp_labpq_set_values
    end function
  end interface

  interface
    function sssp_labpq_extract(queue, threshold, ids, capacity, count) bind(C)
      import
      type(c_ptr), value :: queue
      type(c_ptr), value :: threshold
      integer(c_int32_t), intent(inout) :: ids(*)
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: count
      integer(c_int32_t) :: sssp_labpq_extract
    end function
  end interface

  interface
    function sssp_labpq_size(queue, size) bind(C)
      import
      type(c_ptr), value :: queue
      integer(c_int64_t), intent(inout) :: size
      integer(c_int32_t) :: sssp_labpq_size
    end function
  end interface

  interface
    function sssp_labpq_minimum(queue, key) bind(C)
      import
      type(c_ptr), value :: queue
      type(c_ptr), value :: key
      integer(c_int32_t) :: sssp_labpq_minimum
    end function
  end interface

  interface
    function sssp_labpq_rank(queue, rho, key) bind(C)
      import
      type(c_ptr), value :: queue
      integer(c_int64_t), value :: rho
      type(c_ptr), value :: key
      integer(c_int32_t) :: sssp_labpq_rank
    end function
  end interface

  interface
    function sssp_labpq_min_sum(queue, key) bind(C)
      import
      type(c_ptr), value :: queue
      type(c_ptr), value :: key
      integer(c_int32_t) :: sssp_labpq_min_sum
    end function
  end interface

  interface
    function sssp_labpq_reduce(queue, fold, sum) bind(C)
      import
      type(c_ptr), value :: queue
      type(c_funptr), value :: fold
      type(c_ptr), value :: sum
      integer(c_int32_t) :: sssp_labpq_reduce
    end function
  end interface

  interface
    function sssp_version() bind(C)
      import
      type(c_ptr) :: sssp_version
    end function
  end interface

contains

  ! The text of a C string, as in sssp_string(sssp_last_error()).
  function sssp_string(address) result(text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: length
    length = 0
    do while (c_associated(address))
      call c_f_pointer(address, letters, [length + 1])
      if (letters(length + 1) == c_null_char) exit
      length = length + 1
    end do
    allocate (character(length) :: text)
    if (length > 0) text = transfer(letters(:length), text)
  end function

  type(sssp_array) function array_of_i32(a) result(array)
    integer(c_int32_t), contiguous, pointer, intent(in) :: a(:)
    array%type = SSSP_I32
    if (size(a, kind=c_int64_t) > 0) array%data = c_loc(a)
  end function

  type(sssp_array) function array_of_i64(a) result(array)
    integer(c_int64_t), contiguous, pointer, intent(in) :: a(:)
    array%type = SSSP_I64
    if (size(a, kind=c_int64_t) > 0) array%data = c_loc(a)
  end function

  type(sssp_array) function array_of_f32(a) result(array)
    real(c_float), contiguous, pointer, intent(in) :: a(:)
    array%type = SSSP_F32
    if (size(a, kind=c_int64_t) > 0) array%data = c_loc(a)
  end function

  type(sssp_array) function array_of_f64(a) result(array)
    real(c_double), contiguous, pointer, intent(in) :: a(:)
    array%type = SSSP_F64
    if (size(a, kind=c_int64_t) > 0) array%data = c_loc(a)
  end function

end module
