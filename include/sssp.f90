! sssp for Fortran 2018: all of sssp.h, under the same names. That header is the manual. MIT licence.
!
!   status = sssp_graph_from_csr(offsets, targets, weights, graph)
!   status = sssp_distances(graph, 1, distances)
!   if (status /= SSSP_OK) error stop sssp_string(sssp_last_error())
!
! - A call that is given an array takes its type and size from it, and refuses one that is wrong.
!   Nothing can be checked of an address from c_loc, nor the size of an assumed-size array.
! - Arrays that the library keeps must be contiguous, and have the `target` attribute. Any other
!   may be a section with any strides, and is packed for the length of the call.
! - A handle is a type(c_ptr). Unsigned integers are signed ones of the same size.
! - A derived type starts out as the defaults, with its struct_size set.
! - What may be NULL in C may be left out. A string in a derived type ends with c_null_char.
!
! Generated from tests/interfaces/sssp.f90.in and sssp.h; do not edit.
module sssp
  use, intrinsic :: iso_c_binding
  implicit none

  integer, parameter, private :: pointer_bytes = bit_size(0_c_intptr_t) / 8
  integer, parameter, private :: max_rank = 15
  private :: csr_of, distances_for, in_c, keep_route, or_null, route_of, signed, text_of, weights_of
  private :: borrowed, bytes_between, check_room, check_table, copy_bytes, copy_elements, &
        element, element_to_c, fail, input, is_contiguous_to_c, length_of, list_ids, new_copy, &
        output, packed, settle, shifted, sized, view_of, view_to_keep

  ! One of the k shortest routes.
  type :: sssp_route_ids
    integer(c_int64_t), allocatable :: vertices(:), arcs(:)
  end type

  ! Where those go while they are found.
  type, private :: route_list
    type(c_ptr) :: distances
    integer(c_int64_t) :: distance_bytes
    type(sssp_route_ids), pointer :: routes(:) => null()
    integer(c_int64_t) :: count = 0
  end type

  ! Where the elements of one of the host's arrays are.
  type, private :: view
    character(16) :: name
    integer(c_int32_t) :: type
    integer(c_int64_t) :: bytes
    type(c_ptr) :: first = c_null_ptr
    ! Negative if Fortran does not know it.
    integer(c_int64_t) :: size = 0
    integer :: rank = 0
    ! The steps are the bytes from one element to the next, along each dimension.
    integer(c_int64_t) :: extents(max_rank) = 1, steps(max_rank) = 0
    logical :: is_packed = .true.
  end type

  ! What C is given in place of an array. The first `returned` elements go back to `original`.
  type, private :: packed_copy
    integer(c_int64_t), allocatable :: words(:)
    type(view) :: original
    integer(c_int64_t) :: returned = 0
    type(packed_copy), pointer :: next => null()
  end type

  ! The arrays that one call lends to C. The first failure stays in `status`.
  type, private :: loans
    integer(c_int32_t) :: status = 0
    type(packed_copy), pointer :: copies => null()
  end type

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
  integer(c_int32_t), parameter :: SSSP_ROW_ORDER = 8
  integer(c_int32_t), parameter :: SSSP_TIES_ONE = 0
  integer(c_int32_t), parameter :: SSSP_TIES_SPLIT = 1
  integer(c_int32_t), parameter :: SSSP_ON = 1
  integer(c_int32_t), parameter :: SSSP_OFF = 2
  integer(c_int32_t), parameter :: SSSP_LABPQ_TREE = 1
  integer(c_int32_t), parameter :: SSSP_LABPQ_ARRAY = 2
  integer(c_int32_t), parameter :: SSSP_VERSION_MAJOR = 1
  integer(c_int32_t), parameter :: SSSP_VERSION_MINOR = 2
  integer(c_int32_t), parameter :: SSSP_VERSION_PATCH = 0

  type, bind(C) :: sssp_array
    type(c_ptr) :: data = c_null_ptr
    integer(c_int32_t) :: type = 0
    integer(c_int32_t) :: stride = 0
  end type

  type, bind(C) :: sssp_csr
    integer(c_size_t) :: struct_size = 4 * pointer_bytes + 56
    integer(c_int64_t) :: num_vertices = 0
    integer(c_int64_t) :: num_edges = 0
    type(sssp_array) :: offsets = sssp_array()
    type(sssp_array) :: targets = sssp_array()
    type(sssp_array) :: weights = sssp_array()
    integer(c_int64_t) :: index_base = 0
    integer(c_int64_t) :: closed_at_max = 0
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
    integer(c_size_t) :: struct_size = 9 * pointer_bytes + 56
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
    type(c_ptr) :: potentials = c_null_ptr
    integer(c_int64_t) :: nearest_targets = 0
  end type

  type, bind(C) :: sssp_row
    integer(c_size_t) :: struct_size = 6 * pointer_bytes + 16
    integer(c_int64_t) :: index = 0
    integer(c_int64_t) :: count = 0
    type(c_ptr) :: vertices = c_null_ptr
    type(c_ptr) :: distances = c_null_ptr
    type(c_ptr) :: parents = c_null_ptr
    type(c_ptr) :: parent_arcs = c_null_ptr
    type(c_ptr) :: order = c_null_ptr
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
    integer(c_size_t) :: struct_size = 12 * pointer_bytes + 24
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
    type(c_ptr) :: order = c_null_ptr
  end type

  abstract interface
    function sssp_route_callback(data, distance, vertices, arcs, length) bind(C)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: distance
      integer(c_int64_t), intent(in) :: vertices(*)
      integer(c_int64_t), intent(in) :: arcs(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: sssp_route_callback
    end function
  end interface

  type, bind(C) :: sssp_demand
    integer(c_size_t) :: struct_size = 5 * pointer_bytes + 32
    type(c_ptr) :: sources = c_null_ptr
    integer(c_int64_t) :: num_sources = 0
    type(c_ptr) :: targets = c_null_ptr
    integer(c_int64_t) :: num_targets = 0
    type(c_ptr) :: amounts = c_null_ptr
    integer(c_int64_t) :: ties = 0
    integer(c_int64_t) :: paired = 0
    type(c_ptr) :: cutoff = c_null_ptr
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
    integer(c_size_t) :: struct_size = 12 * pointer_bytes + 80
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
    type(c_ptr) :: direction_column = c_null_ptr
    type(c_ptr) :: reverse_weight_column = c_null_ptr
    type(c_ptr) :: missing_weight = c_null_ptr
    type(c_ptr) :: vertex_key = c_null_ptr
    type(c_ptr) :: id_column = c_null_ptr
    integer(c_int32_t) :: name_arcs = 0
    integer(c_int32_t) :: zero_arcs = 0
    integer(c_int32_t) :: weight_type = 0
    integer(c_int32_t) :: through_zones = 0
    integer(c_int64_t) :: index_base = 0
    type(c_ptr) :: no_arc = c_null_ptr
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
    subroutine sssp_set_last_error(message) bind(C)
      import
      character(kind=c_char), intent(in) :: message(*)
    end subroutine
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
    function sssp_graph_from_csr_with_transpose(csr, transpose, options, graph) bind(C)
      import
      type(sssp_csr) :: csr
      type(sssp_csr) :: transpose
      type(sssp_options), optional :: options
      type(c_ptr), intent(out) :: graph
      integer(c_int32_t) :: sssp_graph_from_csr_with_transpose
    end function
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
      type(c_ptr), value :: distances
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
      integer(c_int64_t), intent(inout), optional :: path(*)
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: length
      integer(c_int32_t) :: sssp_path
    end function
  end interface

  interface
    function sssp_pairs(graph, sources, targets, count, distances, distance_type, options) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), intent(in) :: sources(*)
      integer(c_int64_t), intent(in) :: targets(*)
      integer(c_int64_t), value :: count
      type(c_ptr), value :: distances
      integer(c_int32_t), value :: distance_type
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_pairs
    end function
  end interface

  interface
    function sssp_route(graph, source, target, distance, distance_type, vertices, arcs, capacity, &
        length, options) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), value :: source
      integer(c_int64_t), value :: target
      type(c_ptr), value :: distance
      integer(c_int32_t), value :: distance_type
      integer(c_int64_t), intent(inout), optional :: vertices(*)
      integer(c_int64_t), intent(inout), optional :: arcs(*)
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: length
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_route
    end function
  end interface

  interface
    function sssp_k_routes(graph, source, target, k, distance_type, callback, data, options) bind(C)
      import
      type(c_ptr), value :: graph
      integer(c_int64_t), value :: source
      integer(c_int64_t), value :: target
      integer(c_int64_t), value :: k
      integer(c_int32_t), value :: distance_type
      type(c_funptr), value :: callback
      type(c_ptr), value :: data
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_k_routes
    end function
  end interface

  interface
    function sssp_flows(graph, demand, arc_flows, vertex_flows, unrouted, options) bind(C)
      import
      type(c_ptr), value :: graph
      type(sssp_demand) :: demand
      real(c_double), intent(inout), optional :: arc_flows(*)
      real(c_double), intent(inout), optional :: vertex_flows(*)
      real(c_double), intent(inout), optional :: unrouted
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_flows
    end function
  end interface

  interface
    function sssp_graph_update_weights(graph, weights, arcs, count, options) bind(C)
      import
      type(c_ptr), value :: graph
      type(sssp_array) :: weights
      integer(c_int64_t), intent(in), optional :: arcs(*)
      integer(c_int64_t), value :: count
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_graph_update_weights
    end function
  end interface

  interface
    function sssp_graph_with_weights(graph, weights, options, other) bind(C)
      import
      type(c_ptr), value :: graph
      type(sssp_array) :: weights
      type(sssp_options), optional :: options
      type(c_ptr), intent(out) :: other
      integer(c_int32_t) :: sssp_graph_with_weights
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
    function sssp_graph_prepare_routes(graph, options, prepared) bind(C)
      import
      type(c_ptr), value :: graph
      type(sssp_options), optional :: options
      type(c_ptr), intent(out) :: prepared
      integer(c_int32_t) :: sssp_graph_prepare_routes
    end function
  end interface

  interface
    function sssp_graph_prepare_topology(graph, options, prepared) bind(C)
      import
      type(c_ptr), value :: graph
      type(sssp_options), optional :: options
      type(c_ptr), intent(out) :: prepared
      integer(c_int32_t) :: sssp_graph_prepare_topology
    end function
  end interface

  interface
    function sssp_graph_reverse(graph, options, reversed) bind(C)
      import
      type(c_ptr), value :: graph
      type(sssp_options), optional :: options
      type(c_ptr), intent(out) :: reversed
      integer(c_int32_t) :: sssp_graph_reverse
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
      type(c_ptr), intent(out), optional :: file
      integer(c_int32_t) :: sssp_graph_from_file
    end function
  end interface

  interface
    function sssp_graph_save(graph, path, options) bind(C)
      import
      type(c_ptr), value :: graph
      character(kind=c_char), intent(in) :: path(*)
      type(sssp_options), optional :: options
      integer(c_int32_t) :: sssp_graph_save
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
    function sssp_file_origin(file, vertex, origin) bind(C)
      import
      type(c_ptr), value :: file
      integer(c_int64_t), value :: vertex
      integer(c_int64_t), intent(inout) :: origin
      integer(c_int32_t) :: sssp_file_origin
    end function
  end interface

  interface
    function sssp_file_vertex_name(file, vertex, name, capacity, size) bind(C)
      import
      type(c_ptr), value :: file
      integer(c_int64_t), value :: vertex
      character(kind=c_char), intent(inout), optional :: name(*)
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout), optional :: size
      integer(c_int32_t) :: sssp_file_vertex_name
    end function
  end interface

  interface
    function sssp_file_arc_name(file, arc, name, capacity, size) bind(C)
      import
      type(c_ptr), value :: file
      integer(c_int64_t), value :: arc
      character(kind=c_char), intent(inout), optional :: name(*)
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout), optional :: size
      integer(c_int32_t) :: sssp_file_arc_name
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
    function sssp_c_context_describe(context, info) bind(C, name='sssp_context_describe')
      import
      type(c_ptr), value :: context
      type(sssp_context_info) :: info
      integer(c_int32_t) :: sssp_c_context_describe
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
      integer(c_int64_t), intent(inout), optional :: vertex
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
      type(c_ptr), value :: distances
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
      type(c_ptr), value :: distances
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
      type(c_ptr), value :: distances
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
      type(c_ptr), value :: distances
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
      type(c_ptr), value :: distances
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
      type(c_ptr), value :: distances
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
      type(c_ptr), value :: distances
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
      type(c_ptr), value :: distances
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
    function sssp_c_labpq_grow(queue, universe, keys, values) bind(C, name='sssp_labpq_grow')
      import
      type(c_ptr), value :: queue
      integer(c_int64_t), value :: universe
      type(c_ptr), value :: keys
      type(c_ptr), value :: values
      integer(c_int32_t) :: sssp_c_labpq_grow
    end function
  end interface

  interface
    function sssp_c_labpq_set_values(queue, values) bind(C, name='sssp_labpq_set_values')
      import
      type(c_ptr), value :: queue
      type(c_ptr), value :: values
      integer(c_int32_t) :: sssp_c_labpq_set_values
    end function
  end interface

  interface
    function sssp_c_labpq_extract(queue, threshold, ids, capacity, count) bind(C, &
        name='sssp_labpq_extract')
      import
      type(c_ptr), value :: queue
      type(c_ptr), value :: threshold
      integer(c_int32_t), intent(inout) :: ids(*)
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: count
      integer(c_int32_t) :: sssp_c_labpq_extract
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

  interface element
    procedure element_i32, element_i64, element_f32, element_f64
  end interface
  private :: element_i32, element_i64, element_f32, element_f64

  interface element_to_c
    procedure element_to_c_i32, element_to_c_i64, element_to_c_f32, element_to_c_f64
  end interface
  private :: element_to_c_i32, element_to_c_i64, element_to_c_f32, element_to_c_f64

  interface is_contiguous_to_c
    procedure is_contiguous_to_c_i32, is_contiguous_to_c_i64, is_contiguous_to_c_f32, &
        is_contiguous_to_c_f64
  end interface
  private :: is_contiguous_to_c_i32, is_contiguous_to_c_i64, is_contiguous_to_c_f32, &
        is_contiguous_to_c_f64

  interface sssp_array_of
    procedure array_of_i32, array_of_i64, array_of_f32, array_of_f64
  end interface
  private :: array_of_i32, array_of_i64, array_of_f32, array_of_f64

  interface sssp_bellman_ford
    procedure sssp_bellman_ford, bellman_ford_i32, bellman_ford_i64, bellman_ford_f32, &
        bellman_ford_f64
  end interface
  private :: bellman_ford_i32, bellman_ford_i64, bellman_ford_f32, bellman_ford_f64

  interface sssp_custom
    procedure sssp_custom, custom_i32, custom_i64, custom_f32, custom_f64
  end interface
  private :: custom_i32, custom_i64, custom_f32, custom_f64

  interface sssp_delta
    procedure sssp_delta, delta_i32, delta_i64, delta_f32, delta_f64
  end interface
  private :: delta_i32, delta_i64, delta_f32, delta_f64

  interface sssp_delta_star
    procedure sssp_delta_star, delta_star_i32, delta_star_i64, delta_star_f32, delta_star_f64
  end interface
  private :: delta_star_i32, delta_star_i64, delta_star_f32, delta_star_f64

  interface sssp_dijkstra
    procedure sssp_dijkstra, dijkstra_i32, dijkstra_i64, dijkstra_f32, dijkstra_f64
  end interface
  private :: dijkstra_i32, dijkstra_i64, dijkstra_f32, dijkstra_f64

  interface sssp_distances
    procedure sssp_distances, distances_i32_i32, distances_i32_i64, distances_i32_f32, &
        distances_i32_f64, distances_i64_i32, distances_i64_i64, distances_i64_f32, &
        distances_i64_f64
  end interface
  private :: distances_i32_i32, distances_i32_i64, distances_i32_f32, distances_i32_f64, &
        distances_i64_i32, distances_i64_i64, distances_i64_f32, distances_i64_f64

  interface sssp_file_find_vertex
    procedure sssp_file_find_vertex, file_find_vertex_string
  end interface
  private :: file_find_vertex_string

  interface sssp_flows
    procedure sssp_flows, flows_i32, flows_i64
  end interface
  private :: flows_i32, flows_i64

  interface sssp_graph_from_csr
    procedure sssp_graph_from_csr, graph_from_csr_i32_i32_i32, graph_from_csr_i32_i32_i64, &
        graph_from_csr_i32_i32_f32, graph_from_csr_i32_i32_f64, graph_from_csr_i32_i64_i32, &
        graph_from_csr_i32_i64_i64, graph_from_csr_i32_i64_f32, graph_from_csr_i32_i64_f64, &
        graph_from_csr_i64_i32_i32, graph_from_csr_i64_i32_i64, graph_from_csr_i64_i32_f32, &
        graph_from_csr_i64_i32_f64, graph_from_csr_i64_i64_i32, graph_from_csr_i64_i64_i64, &
        graph_from_csr_i64_i64_f32, graph_from_csr_i64_i64_f64, graph_from_csr_i32_i32, &
        graph_from_csr_i32_i64, graph_from_csr_i64_i32, graph_from_csr_i64_i64
  end interface
  private :: graph_from_csr_i32_i32_i32, graph_from_csr_i32_i32_i64, graph_from_csr_i32_i32_f32, &
        graph_from_csr_i32_i32_f64, graph_from_csr_i32_i64_i32, graph_from_csr_i32_i64_i64, &
        graph_from_csr_i32_i64_f32, graph_from_csr_i32_i64_f64, graph_from_csr_i64_i32_i32, &
        graph_from_csr_i64_i32_i64, graph_from_csr_i64_i32_f32, graph_from_csr_i64_i32_f64, &
        graph_from_csr_i64_i64_i32, graph_from_csr_i64_i64_i64, graph_from_csr_i64_i64_f32, &
        graph_from_csr_i64_i64_f64, graph_from_csr_i32_i32, graph_from_csr_i32_i64, &
        graph_from_csr_i64_i32, graph_from_csr_i64_i64

  interface sssp_graph_from_csr_with_transpose
    procedure sssp_graph_from_csr_with_transpose, graph_from_csr_with_transpose_i32_i32_i32, &
        graph_from_csr_with_transpose_i32_i32_i64, graph_from_csr_with_transpose_i32_i32_f32, &
        graph_from_csr_with_transpose_i32_i32_f64, graph_from_csr_with_transpose_i32_i64_i32, &
        graph_from_csr_with_transpose_i32_i64_i64, graph_from_csr_with_transpose_i32_i64_f32, &
        graph_from_csr_with_transpose_i32_i64_f64, graph_from_csr_with_transpose_i64_i32_i32, &
        graph_from_csr_with_transpose_i64_i32_i64, graph_from_csr_with_transpose_i64_i32_f32, &
        graph_from_csr_with_transpose_i64_i32_f64, graph_from_csr_with_transpose_i64_i64_i32, &
        graph_from_csr_with_transpose_i64_i64_i64, graph_from_csr_with_transpose_i64_i64_f32, &
        graph_from_csr_with_transpose_i64_i64_f64
  end interface
  private :: graph_from_csr_with_transpose_i32_i32_i32, &
        graph_from_csr_with_transpose_i32_i32_i64, graph_from_csr_with_transpose_i32_i32_f32, &
        graph_from_csr_with_transpose_i32_i32_f64, graph_from_csr_with_transpose_i32_i64_i32, &
        graph_from_csr_with_transpose_i32_i64_i64, graph_from_csr_with_transpose_i32_i64_f32, &
        graph_from_csr_with_transpose_i32_i64_f64, graph_from_csr_with_transpose_i64_i32_i32, &
        graph_from_csr_with_transpose_i64_i32_i64, graph_from_csr_with_transpose_i64_i32_f32, &
        graph_from_csr_with_transpose_i64_i32_f64, graph_from_csr_with_transpose_i64_i64_i32, &
        graph_from_csr_with_transpose_i64_i64_i64, graph_from_csr_with_transpose_i64_i64_f32, &
        graph_from_csr_with_transpose_i64_i64_f64

  interface sssp_graph_from_file
    procedure sssp_graph_from_file, graph_from_file_string
  end interface
  private :: graph_from_file_string

  interface sssp_graph_save
    procedure sssp_graph_save, graph_save_string
  end interface
  private :: graph_save_string

  interface sssp_graph_update_weights
    procedure sssp_graph_update_weights, graph_update_weights_i32, graph_update_weights_i64, &
        graph_update_weights_f32, graph_update_weights_f64
  end interface
  private :: graph_update_weights_i32, graph_update_weights_i64, graph_update_weights_f32, &
        graph_update_weights_f64

  interface sssp_graph_with_weights
    procedure sssp_graph_with_weights, graph_with_weights_i32, graph_with_weights_i64, &
        graph_with_weights_f32, graph_with_weights_f64
  end interface
  private :: graph_with_weights_i32, graph_with_weights_i64, graph_with_weights_f32, &
        graph_with_weights_f64

  interface sssp_k_routes
    procedure sssp_k_routes, k_routes_i32_i32, k_routes_i32_i64, k_routes_i32_f32, &
        k_routes_i32_f64, k_routes_i64_i32, k_routes_i64_i64, k_routes_i64_f32, k_routes_i64_f64
  end interface
  private :: k_routes_i32_i32, k_routes_i32_i64, k_routes_i32_f32, k_routes_i32_f64, &
        k_routes_i64_i32, k_routes_i64_i64, k_routes_i64_f32, k_routes_i64_f64

  interface sssp_labpq_create
    procedure sssp_labpq_create, labpq_create_i32, labpq_create_i64, labpq_create_f32, &
        labpq_create_f64
  end interface
  private :: labpq_create_i32, labpq_create_i64, labpq_create_f32, labpq_create_f64

  interface sssp_pairs
    procedure sssp_pairs, pairs_i32, pairs_i64, pairs_f32, pairs_f64
  end interface
  private :: pairs_i32, pairs_i64, pairs_f32, pairs_f64

  interface sssp_radius
    procedure sssp_radius, radius_i32, radius_i64, radius_f32, radius_f64
  end interface
  private :: radius_i32, radius_i64, radius_f32, radius_f64

  interface sssp_rho
    procedure sssp_rho, rho_i32, rho_i64, rho_f32, rho_f64
  end interface
  private :: rho_i32, rho_i64, rho_f32, rho_f64

  interface sssp_route
    procedure sssp_route, route_i32_i32, route_i32_i64, route_i32_f32, route_i32_f64, &
        route_i64_i32, route_i64_i64, route_i64_f32, route_i64_f64
  end interface
  private :: route_i32_i32, route_i32_i64, route_i32_f32, route_i32_f64, route_i64_i32, &
        route_i64_i64, route_i64_f32, route_i64_f64

  interface sssp_shi_spencer
    procedure sssp_shi_spencer, shi_spencer_i32, shi_spencer_i64, shi_spencer_f32, shi_spencer_f64
  end interface
  private :: shi_spencer_i32, shi_spencer_i64, shi_spencer_f32, shi_spencer_f64

  interface sssp_solve
    procedure sssp_solve, solve_i32, solve_i64, solve_f32, solve_f64
  end interface
  private :: solve_i32, solve_i64, solve_f32, solve_f64

  interface view_of
    procedure view_of_i32, view_of_i64, view_of_f32, view_of_f64
  end interface
  private :: view_of_i32, view_of_i64, view_of_f32, view_of_f64

  interface view_to_keep
    procedure view_to_keep_i32, view_to_keep_i64, view_to_keep_f32, view_to_keep_f64
  end interface
  private :: view_to_keep_i32, view_to_keep_i64, view_to_keep_f32, view_to_keep_f64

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

  ! Describes a contiguous array, with no copy. Any other gets a stride of 1, which the library
  ! refuses. For a component of an array of structures, write
  ! sssp_array(c_loc(roads(1)%length), SSSP_F64, c_sizeof(roads(1))).
  type(sssp_array) function array_of_i32(a) result(array)
    integer(c_int32_t), pointer, intent(in) :: a(:)
    type(view) :: seen
    seen = view_to_keep('a', a)
    array = sssp_array(seen%first, seen%type, merge(0, 1, seen%is_packed))
  end function

  type(sssp_array) function array_of_i64(a) result(array)
    integer(c_int64_t), pointer, intent(in) :: a(:)
    type(view) :: seen
    seen = view_to_keep('a', a)
    array = sssp_array(seen%first, seen%type, merge(0, 1, seen%is_packed))
  end function

  type(sssp_array) function array_of_f32(a) result(array)
    real(c_float), pointer, intent(in) :: a(:)
    type(view) :: seen
    seen = view_to_keep('a', a)
    array = sssp_array(seen%first, seen%type, merge(0, 1, seen%is_packed))
  end function

  type(sssp_array) function array_of_f64(a) result(array)
    real(c_double), pointer, intent(in) :: a(:)
    type(view) :: seen
    seen = view_to_keep('a', a)
    array = sssp_array(seen%first, seen%type, merge(0, 1, seen%is_packed))
  end function

  ! A graph over arrays that count from 1. With closed_at_max, an integer weight of huge() is no arc.
  integer(c_int32_t) function graph_from_csr_i32_i32_i32(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:)
    integer(c_int32_t), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i32_i32_i64(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:)
    integer(c_int64_t), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i32_i32_f32(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:)
    real(c_float), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i32_i32_f64(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:)
    real(c_double), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i32_i64_i32(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:)
    integer(c_int32_t), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i32_i64_i64(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:)
    integer(c_int64_t), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i32_i64_f32(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:)
    real(c_float), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i32_i64_f64(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:)
    real(c_double), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i64_i32_i32(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:)
    integer(c_int32_t), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i64_i32_i64(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:)
    integer(c_int64_t), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i64_i32_f32(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:)
    real(c_float), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i64_i32_f64(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:)
    real(c_double), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i64_i64_i32(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:)
    integer(c_int32_t), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i64_i64_i64(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:)
    integer(c_int64_t), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i64_i64_f32(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:)
    real(c_float), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i64_i64_f64(offsets, targets, weights, graph, &
        options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:)
    real(c_double), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  ! The same, with every weight 1.
  integer(c_int32_t) function graph_from_csr_i32_i32(offsets, targets, graph, &
        options) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets))
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i32_i64(offsets, targets, graph, &
        options) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets))
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i64_i32(offsets, targets, graph, &
        options) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets))
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  integer(c_int32_t) function graph_from_csr_i64_i64(offsets, targets, graph, &
        options) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    type(sssp_csr) :: csr
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets))
    if (status == SSSP_OK) status = sssp_graph_from_csr(csr, options, graph)
  end function

  ! With the arcs that enter each vertex too, in arrays of the same kinds.
  integer(c_int32_t) function graph_from_csr_with_transpose_i32_i32_i32(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:), in_tails(:)
    integer(c_int32_t), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i32_i32_i64(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:), in_tails(:)
    integer(c_int64_t), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i32_i32_f32(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:), in_tails(:)
    real(c_float), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i32_i32_f64(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:), in_tails(:)
    real(c_double), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i32_i64_i32(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:), in_tails(:)
    integer(c_int32_t), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i32_i64_i64(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:), in_tails(:)
    integer(c_int64_t), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i32_i64_f32(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:), in_tails(:)
    real(c_float), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i32_i64_f64(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int32_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:), in_tails(:)
    real(c_double), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i64_i32_i32(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:), in_tails(:)
    integer(c_int32_t), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i64_i32_i64(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:), in_tails(:)
    integer(c_int64_t), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i64_i32_f32(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:), in_tails(:)
    real(c_float), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i64_i32_f64(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int32_t), pointer, intent(in) :: targets(:), in_tails(:)
    real(c_double), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i64_i64_i32(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:), in_tails(:)
    integer(c_int32_t), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i64_i64_i64(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:), in_tails(:)
    integer(c_int64_t), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i64_i64_f32(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:), in_tails(:)
    real(c_float), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  integer(c_int32_t) function graph_from_csr_with_transpose_i64_i64_f64(offsets, targets, &
        weights, in_offsets, in_tails, in_weights, graph, options, closed_at_max) result(status)
    integer(c_int64_t), pointer, intent(in) :: offsets(:), in_offsets(:)
    integer(c_int64_t), pointer, intent(in) :: targets(:), in_tails(:)
    real(c_double), pointer, intent(in) :: weights(:), in_weights(:)
    type(c_ptr), intent(out) :: graph
    type(sssp_options), optional :: options
    logical, optional, intent(in) :: closed_at_max
    type(sssp_csr) :: csr, entering
    graph = c_null_ptr
    status = csr_of(csr, view_to_keep('offsets', offsets), view_to_keep('targets', targets), &
        view_to_keep('weights', weights), closed_at_max)
    if (status == SSSP_OK) status = csr_of(entering, view_to_keep('in_offsets', in_offsets), &
        view_to_keep('in_tails', in_tails), view_to_keep('in_weights', in_weights))
    if (status == SSSP_OK) status = sssp_graph_from_csr_with_transpose(csr, entering, options, &
        graph)
  end function

  ! New weights, which differ from the graph's only at `arcs`; anywhere, if that is left out.
  integer(c_int32_t) function graph_update_weights_i32(graph, weights, arcs, options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), pointer, intent(in) :: weights(:)
    integer(c_int64_t), target, optional, intent(in) :: arcs(..)
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: array
    integer(c_int64_t), contiguous, pointer :: changed(:)
    integer(c_int64_t) :: count
    array = weights_of(lent, graph, view_to_keep('weights', weights))
    ! A pointer that is not associated is passed as an absent argument.
    nullify (changed)
    count = 0
    if (present(arcs)) then
      count = length_of(lent, view_of('arcs', arcs))
      call c_f_pointer(input(lent, view_of('arcs', arcs), count), changed, [count])
    end if
    if (lent%status == SSSP_OK) lent%status = sssp_graph_update_weights(graph, array, changed, &
        count, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function graph_update_weights_i64(graph, weights, arcs, options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), pointer, intent(in) :: weights(:)
    integer(c_int64_t), target, optional, intent(in) :: arcs(..)
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: array
    integer(c_int64_t), contiguous, pointer :: changed(:)
    integer(c_int64_t) :: count
    array = weights_of(lent, graph, view_to_keep('weights', weights))
    ! A pointer that is not associated is passed as an absent argument.
    nullify (changed)
    count = 0
    if (present(arcs)) then
      count = length_of(lent, view_of('arcs', arcs))
      call c_f_pointer(input(lent, view_of('arcs', arcs), count), changed, [count])
    end if
    if (lent%status == SSSP_OK) lent%status = sssp_graph_update_weights(graph, array, changed, &
        count, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function graph_update_weights_f32(graph, weights, arcs, options) result(status)
    type(c_ptr), value :: graph
    real(c_float), pointer, intent(in) :: weights(:)
    integer(c_int64_t), target, optional, intent(in) :: arcs(..)
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: array
    integer(c_int64_t), contiguous, pointer :: changed(:)
    integer(c_int64_t) :: count
    array = weights_of(lent, graph, view_to_keep('weights', weights))
    ! A pointer that is not associated is passed as an absent argument.
    nullify (changed)
    count = 0
    if (present(arcs)) then
      count = length_of(lent, view_of('arcs', arcs))
      call c_f_pointer(input(lent, view_of('arcs', arcs), count), changed, [count])
    end if
    if (lent%status == SSSP_OK) lent%status = sssp_graph_update_weights(graph, array, changed, &
        count, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function graph_update_weights_f64(graph, weights, arcs, options) result(status)
    type(c_ptr), value :: graph
    real(c_double), pointer, intent(in) :: weights(:)
    integer(c_int64_t), target, optional, intent(in) :: arcs(..)
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: array
    integer(c_int64_t), contiguous, pointer :: changed(:)
    integer(c_int64_t) :: count
    array = weights_of(lent, graph, view_to_keep('weights', weights))
    ! A pointer that is not associated is passed as an absent argument.
    nullify (changed)
    count = 0
    if (present(arcs)) then
      count = length_of(lent, view_of('arcs', arcs))
      call c_f_pointer(input(lent, view_of('arcs', arcs), count), changed, [count])
    end if
    if (lent%status == SSSP_OK) lent%status = sssp_graph_update_weights(graph, array, changed, &
        count, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function graph_with_weights_i32(graph, weights, other, options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: other
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: array
    other = c_null_ptr
    array = weights_of(lent, graph, view_to_keep('weights', weights))
    if (lent%status == SSSP_OK) lent%status = sssp_graph_with_weights(graph, array, options, other)
    status = settle(lent)
  end function

  integer(c_int32_t) function graph_with_weights_i64(graph, weights, other, options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: other
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: array
    other = c_null_ptr
    array = weights_of(lent, graph, view_to_keep('weights', weights))
    if (lent%status == SSSP_OK) lent%status = sssp_graph_with_weights(graph, array, options, other)
    status = settle(lent)
  end function

  integer(c_int32_t) function graph_with_weights_f32(graph, weights, other, options) result(status)
    type(c_ptr), value :: graph
    real(c_float), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: other
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: array
    other = c_null_ptr
    array = weights_of(lent, graph, view_to_keep('weights', weights))
    if (lent%status == SSSP_OK) lent%status = sssp_graph_with_weights(graph, array, options, other)
    status = settle(lent)
  end function

  integer(c_int32_t) function graph_with_weights_f64(graph, weights, other, options) result(status)
    type(c_ptr), value :: graph
    real(c_double), pointer, intent(in) :: weights(:)
    type(c_ptr), intent(out) :: other
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: array
    other = c_null_ptr
    array = weights_of(lent, graph, view_to_keep('weights', weights))
    if (lent%status == SSSP_OK) lent%status = sssp_graph_with_weights(graph, array, options, other)
    status = settle(lent)
  end function

  ! The searches from one source. `distance_type` is needed only to ask for unsigned integers.
  integer(c_int32_t) function distances_i32_i32(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), intent(in) :: source
    integer(c_int32_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_distances(graph, int(source, c_int64_t), &
        into%data, into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function distances_i32_i64(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), intent(in) :: source
    integer(c_int64_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_distances(graph, int(source, c_int64_t), &
        into%data, into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function distances_i32_f32(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), intent(in) :: source
    real(c_float), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_distances(graph, int(source, c_int64_t), &
        into%data, into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function distances_i32_f64(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), intent(in) :: source
    real(c_double), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_distances(graph, int(source, c_int64_t), &
        into%data, into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function distances_i64_i32(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    integer(c_int32_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_distances(graph, int(source, c_int64_t), &
        into%data, into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function distances_i64_i64(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    integer(c_int64_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_distances(graph, int(source, c_int64_t), &
        into%data, into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function distances_i64_f32(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    real(c_float), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_distances(graph, int(source, c_int64_t), &
        into%data, into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function distances_i64_f64(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    real(c_double), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_distances(graph, int(source, c_int64_t), &
        into%data, into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function bellman_ford_i32(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    integer(c_int32_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_bellman_ford(graph, source, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function bellman_ford_i64(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    integer(c_int64_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_bellman_ford(graph, source, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function bellman_ford_f32(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    real(c_float), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_bellman_ford(graph, source, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function bellman_ford_f64(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    real(c_double), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_bellman_ford(graph, source, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function dijkstra_i32(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    integer(c_int32_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_dijkstra(graph, source, into%data, into%type, &
        options)
    status = settle(lent)
  end function

  integer(c_int32_t) function dijkstra_i64(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    integer(c_int64_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_dijkstra(graph, source, into%data, into%type, &
        options)
    status = settle(lent)
  end function

  integer(c_int32_t) function dijkstra_f32(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    real(c_float), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_dijkstra(graph, source, into%data, into%type, &
        options)
    status = settle(lent)
  end function

  integer(c_int32_t) function dijkstra_f64(graph, source, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    real(c_double), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_dijkstra(graph, source, into%data, into%type, &
        options)
    status = settle(lent)
  end function

  integer(c_int32_t) function rho_i32(graph, source, rho, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, rho
    integer(c_int32_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_rho(graph, source, rho, into%data, into%type, &
        options)
    status = settle(lent)
  end function

  integer(c_int32_t) function rho_i64(graph, source, rho, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, rho
    integer(c_int64_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_rho(graph, source, rho, into%data, into%type, &
        options)
    status = settle(lent)
  end function

  integer(c_int32_t) function rho_f32(graph, source, rho, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, rho
    real(c_float), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_rho(graph, source, rho, into%data, into%type, &
        options)
    status = settle(lent)
  end function

  integer(c_int32_t) function rho_f64(graph, source, rho, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, rho
    real(c_double), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_rho(graph, source, rho, into%data, into%type, &
        options)
    status = settle(lent)
  end function

  integer(c_int32_t) function radius_i32(graph, source, rho, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, rho
    integer(c_int32_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_radius(graph, source, rho, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function radius_i64(graph, source, rho, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, rho
    integer(c_int64_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_radius(graph, source, rho, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function radius_f32(graph, source, rho, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, rho
    real(c_float), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_radius(graph, source, rho, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function radius_f64(graph, source, rho, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, rho
    real(c_double), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_radius(graph, source, rho, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function shi_spencer_i32(graph, source, rho, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, rho
    integer(c_int32_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_shi_spencer(graph, source, rho, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function shi_spencer_i64(graph, source, rho, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, rho
    integer(c_int64_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_shi_spencer(graph, source, rho, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function shi_spencer_f32(graph, source, rho, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, rho
    real(c_float), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_shi_spencer(graph, source, rho, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function shi_spencer_f64(graph, source, rho, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, rho
    real(c_double), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_shi_spencer(graph, source, rho, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function delta_star_i32(graph, source, delta, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    real(c_double), intent(in) :: delta
    integer(c_int32_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_delta_star(graph, source, delta, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function delta_star_i64(graph, source, delta, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    real(c_double), intent(in) :: delta
    integer(c_int64_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_delta_star(graph, source, delta, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function delta_star_f32(graph, source, delta, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    real(c_double), intent(in) :: delta
    real(c_float), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_delta_star(graph, source, delta, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function delta_star_f64(graph, source, delta, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    real(c_double), intent(in) :: delta
    real(c_double), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_delta_star(graph, source, delta, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function delta_i32(graph, source, delta, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    real(c_double), intent(in) :: delta
    integer(c_int32_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_delta(graph, source, delta, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function delta_i64(graph, source, delta, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    real(c_double), intent(in) :: delta
    integer(c_int64_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_delta(graph, source, delta, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function delta_f32(graph, source, delta, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    real(c_double), intent(in) :: delta
    real(c_float), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_delta(graph, source, delta, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function delta_f64(graph, source, delta, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    real(c_double), intent(in) :: delta
    real(c_double), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_delta(graph, source, delta, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function custom_i32(graph, source, policy, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    type(sssp_policy) :: policy
    integer(c_int32_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_custom(graph, source, policy, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function custom_i64(graph, source, policy, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    type(sssp_policy) :: policy
    integer(c_int64_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_custom(graph, source, policy, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function custom_f32(graph, source, policy, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    type(sssp_policy) :: policy
    real(c_float), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_custom(graph, source, policy, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function custom_f64(graph, source, policy, distances, distance_type, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source
    type(sssp_policy) :: policy
    real(c_double), target, intent(inout) :: distances(..)
    integer(c_int32_t), optional, intent(in) :: distance_type
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_array) :: into
    into = distances_for(lent, graph, view_of('distances', distances), distance_type)
    if (lent%status == SSSP_OK) lent%status = sssp_custom(graph, source, policy, into%data, &
        into%type, options)
    status = settle(lent)
  end function

  ! A query, with the fields of sssp_query and sssp_output as arguments. In a batch the arrays have
  ! a column for each source: distances(target, source). With `vertices` and `count` they are sparse.
  integer(c_int32_t) function solve_i32(graph, sources, distances, parents, parent_arcs, &
        nearest_sources, targets, cutoff, batch, options, potentials, nearest_targets, order, &
        vertices, count) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), target, intent(in) :: sources(..)
    integer(c_int32_t), target, intent(inout) :: distances(..)
    integer(c_int64_t), target, optional, intent(inout) :: parents(..), parent_arcs(..), &
        nearest_sources(..)
    integer(c_int64_t), target, optional, intent(in) :: targets(..)
    integer(c_int32_t), target, optional, intent(in) :: cutoff
    integer(c_int32_t), optional, intent(in) :: batch
    type(sssp_options), optional :: options
    integer(c_int32_t), target, optional, intent(in) :: potentials(..)
    integer(c_int32_t), optional, intent(in) :: nearest_targets
    integer(c_int64_t), target, optional, intent(inout) :: order(..), vertices(..), count
    type(loans) :: lent
    type(sssp_query) :: query
    type(sssp_output) :: answer
    type(sssp_csr) :: csr
    integer(c_int64_t) :: rows, columns
    lent%status = sssp_graph_csr(graph, csr)
    query%distance_type = SSSP_I32
    call list_ids(lent, view_of('sources', sources), query%sources, query%num_sources)
    if (present(targets)) call list_ids(lent, view_of('targets', targets), query%targets, &
        query%num_targets)
    if (present(potentials)) query%potentials = input(lent, sized(view_of('potentials', &
        potentials)), csr%num_vertices)
    if (present(cutoff)) query%cutoff = c_loc(cutoff)
    if (present(batch)) query%batch = batch
    if (present(nearest_targets)) query%nearest_targets = nearest_targets
    if (query%nearest_targets < 0) call fail(lent, 'nearest_targets is negative')

    rows = csr%num_vertices
    columns = 1
    if (present(vertices)) then
      rows = length_of(lent, view_of('vertices', vertices))
      answer%vertices = output(lent, view_of('vertices', vertices), rows)
      answer%capacity = rows
    else if (query%batch /= SSSP_BATCH_NONE) then
      if (query%num_targets > 0) rows = query%num_targets
      columns = query%num_sources
    end if
    if (present(count)) answer%count = c_loc(count)
    answer%distances = output(lent, view_of('distances', distances), rows, columns)
    if (present(parents)) answer%parents = output(lent, view_of('parents', parents), rows, columns)
    if (present(parent_arcs)) answer%parent_arcs = output(lent, view_of('parent_arcs', &
        parent_arcs), rows, columns)
    if (present(nearest_sources)) answer%nearest_sources = output(lent, &
        view_of('nearest_sources', nearest_sources), rows, columns)
    if (present(order)) answer%order = output(lent, view_of('order', order), rows, columns)
    if (lent%status == SSSP_OK) lent%status = sssp_solve(graph, query, answer, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function solve_i64(graph, sources, distances, parents, parent_arcs, &
        nearest_sources, targets, cutoff, batch, options, potentials, nearest_targets, order, &
        vertices, count) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), target, intent(in) :: sources(..)
    integer(c_int64_t), target, intent(inout) :: distances(..)
    integer(c_int64_t), target, optional, intent(inout) :: parents(..), parent_arcs(..), &
        nearest_sources(..)
    integer(c_int64_t), target, optional, intent(in) :: targets(..)
    integer(c_int64_t), target, optional, intent(in) :: cutoff
    integer(c_int32_t), optional, intent(in) :: batch
    type(sssp_options), optional :: options
    integer(c_int64_t), target, optional, intent(in) :: potentials(..)
    integer(c_int32_t), optional, intent(in) :: nearest_targets
    integer(c_int64_t), target, optional, intent(inout) :: order(..), vertices(..), count
    type(loans) :: lent
    type(sssp_query) :: query
    type(sssp_output) :: answer
    type(sssp_csr) :: csr
    integer(c_int64_t) :: rows, columns
    lent%status = sssp_graph_csr(graph, csr)
    query%distance_type = SSSP_I64
    call list_ids(lent, view_of('sources', sources), query%sources, query%num_sources)
    if (present(targets)) call list_ids(lent, view_of('targets', targets), query%targets, &
        query%num_targets)
    if (present(potentials)) query%potentials = input(lent, sized(view_of('potentials', &
        potentials)), csr%num_vertices)
    if (present(cutoff)) query%cutoff = c_loc(cutoff)
    if (present(batch)) query%batch = batch
    if (present(nearest_targets)) query%nearest_targets = nearest_targets
    if (query%nearest_targets < 0) call fail(lent, 'nearest_targets is negative')

    rows = csr%num_vertices
    columns = 1
    if (present(vertices)) then
      rows = length_of(lent, view_of('vertices', vertices))
      answer%vertices = output(lent, view_of('vertices', vertices), rows)
      answer%capacity = rows
    else if (query%batch /= SSSP_BATCH_NONE) then
      if (query%num_targets > 0) rows = query%num_targets
      columns = query%num_sources
    end if
    if (present(count)) answer%count = c_loc(count)
    answer%distances = output(lent, view_of('distances', distances), rows, columns)
    if (present(parents)) answer%parents = output(lent, view_of('parents', parents), rows, columns)
    if (present(parent_arcs)) answer%parent_arcs = output(lent, view_of('parent_arcs', &
        parent_arcs), rows, columns)
    if (present(nearest_sources)) answer%nearest_sources = output(lent, &
        view_of('nearest_sources', nearest_sources), rows, columns)
    if (present(order)) answer%order = output(lent, view_of('order', order), rows, columns)
    if (lent%status == SSSP_OK) lent%status = sssp_solve(graph, query, answer, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function solve_f32(graph, sources, distances, parents, parent_arcs, &
        nearest_sources, targets, cutoff, batch, options, potentials, nearest_targets, order, &
        vertices, count) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), target, intent(in) :: sources(..)
    real(c_float), target, intent(inout) :: distances(..)
    integer(c_int64_t), target, optional, intent(inout) :: parents(..), parent_arcs(..), &
        nearest_sources(..)
    integer(c_int64_t), target, optional, intent(in) :: targets(..)
    real(c_float), target, optional, intent(in) :: cutoff
    integer(c_int32_t), optional, intent(in) :: batch
    type(sssp_options), optional :: options
    real(c_float), target, optional, intent(in) :: potentials(..)
    integer(c_int32_t), optional, intent(in) :: nearest_targets
    integer(c_int64_t), target, optional, intent(inout) :: order(..), vertices(..), count
    type(loans) :: lent
    type(sssp_query) :: query
    type(sssp_output) :: answer
    type(sssp_csr) :: csr
    integer(c_int64_t) :: rows, columns
    lent%status = sssp_graph_csr(graph, csr)
    query%distance_type = SSSP_F32
    call list_ids(lent, view_of('sources', sources), query%sources, query%num_sources)
    if (present(targets)) call list_ids(lent, view_of('targets', targets), query%targets, &
        query%num_targets)
    if (present(potentials)) query%potentials = input(lent, sized(view_of('potentials', &
        potentials)), csr%num_vertices)
    if (present(cutoff)) query%cutoff = c_loc(cutoff)
    if (present(batch)) query%batch = batch
    if (present(nearest_targets)) query%nearest_targets = nearest_targets
    if (query%nearest_targets < 0) call fail(lent, 'nearest_targets is negative')

    rows = csr%num_vertices
    columns = 1
    if (present(vertices)) then
      rows = length_of(lent, view_of('vertices', vertices))
      answer%vertices = output(lent, view_of('vertices', vertices), rows)
      answer%capacity = rows
    else if (query%batch /= SSSP_BATCH_NONE) then
      if (query%num_targets > 0) rows = query%num_targets
      columns = query%num_sources
    end if
    if (present(count)) answer%count = c_loc(count)
    answer%distances = output(lent, view_of('distances', distances), rows, columns)
    if (present(parents)) answer%parents = output(lent, view_of('parents', parents), rows, columns)
    if (present(parent_arcs)) answer%parent_arcs = output(lent, view_of('parent_arcs', &
        parent_arcs), rows, columns)
    if (present(nearest_sources)) answer%nearest_sources = output(lent, &
        view_of('nearest_sources', nearest_sources), rows, columns)
    if (present(order)) answer%order = output(lent, view_of('order', order), rows, columns)
    if (lent%status == SSSP_OK) lent%status = sssp_solve(graph, query, answer, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function solve_f64(graph, sources, distances, parents, parent_arcs, &
        nearest_sources, targets, cutoff, batch, options, potentials, nearest_targets, order, &
        vertices, count) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), target, intent(in) :: sources(..)
    real(c_double), target, intent(inout) :: distances(..)
    integer(c_int64_t), target, optional, intent(inout) :: parents(..), parent_arcs(..), &
        nearest_sources(..)
    integer(c_int64_t), target, optional, intent(in) :: targets(..)
    real(c_double), target, optional, intent(in) :: cutoff
    integer(c_int32_t), optional, intent(in) :: batch
    type(sssp_options), optional :: options
    real(c_double), target, optional, intent(in) :: potentials(..)
    integer(c_int32_t), optional, intent(in) :: nearest_targets
    integer(c_int64_t), target, optional, intent(inout) :: order(..), vertices(..), count
    type(loans) :: lent
    type(sssp_query) :: query
    type(sssp_output) :: answer
    type(sssp_csr) :: csr
    integer(c_int64_t) :: rows, columns
    lent%status = sssp_graph_csr(graph, csr)
    query%distance_type = SSSP_F64
    call list_ids(lent, view_of('sources', sources), query%sources, query%num_sources)
    if (present(targets)) call list_ids(lent, view_of('targets', targets), query%targets, &
        query%num_targets)
    if (present(potentials)) query%potentials = input(lent, sized(view_of('potentials', &
        potentials)), csr%num_vertices)
    if (present(cutoff)) query%cutoff = c_loc(cutoff)
    if (present(batch)) query%batch = batch
    if (present(nearest_targets)) query%nearest_targets = nearest_targets
    if (query%nearest_targets < 0) call fail(lent, 'nearest_targets is negative')

    rows = csr%num_vertices
    columns = 1
    if (present(vertices)) then
      rows = length_of(lent, view_of('vertices', vertices))
      answer%vertices = output(lent, view_of('vertices', vertices), rows)
      answer%capacity = rows
    else if (query%batch /= SSSP_BATCH_NONE) then
      if (query%num_targets > 0) rows = query%num_targets
      columns = query%num_sources
    end if
    if (present(count)) answer%count = c_loc(count)
    answer%distances = output(lent, view_of('distances', distances), rows, columns)
    if (present(parents)) answer%parents = output(lent, view_of('parents', parents), rows, columns)
    if (present(parent_arcs)) answer%parent_arcs = output(lent, view_of('parent_arcs', &
        parent_arcs), rows, columns)
    if (present(nearest_sources)) answer%nearest_sources = output(lent, &
        view_of('nearest_sources', nearest_sources), rows, columns)
    if (present(order)) answer%order = output(lent, view_of('order', order), rows, columns)
    if (lent%status == SSSP_OK) lent%status = sssp_solve(graph, query, answer, options)
    status = settle(lent)
  end function

  ! The distance from sources(i) to targets(i).
  integer(c_int32_t) function pairs_i32(graph, sources, targets, distances, options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), target, intent(in) :: sources(:), targets(:)
    integer(c_int32_t), target, intent(inout) :: distances(..)
    type(sssp_options), optional :: options
    type(loans) :: lent
    integer(c_int64_t), contiguous, pointer :: from(:), to(:)
    integer(c_int64_t) :: count
    type(c_ptr) :: into
    count = max(size(sources, kind=c_int64_t), size(targets, kind=c_int64_t))
    call c_f_pointer(input(lent, view_of('sources', sources), count), from, [count])
    call c_f_pointer(input(lent, view_of('targets', targets), count), to, [count])
    into = output(lent, sized(view_of('distances', distances)), count)
    if (lent%status == SSSP_OK) lent%status = sssp_pairs(graph, from, to, count, into, SSSP_I32, &
        options)
    status = settle(lent)
  end function

  integer(c_int32_t) function pairs_i64(graph, sources, targets, distances, options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), target, intent(in) :: sources(:), targets(:)
    integer(c_int64_t), target, intent(inout) :: distances(..)
    type(sssp_options), optional :: options
    type(loans) :: lent
    integer(c_int64_t), contiguous, pointer :: from(:), to(:)
    integer(c_int64_t) :: count
    type(c_ptr) :: into
    count = max(size(sources, kind=c_int64_t), size(targets, kind=c_int64_t))
    call c_f_pointer(input(lent, view_of('sources', sources), count), from, [count])
    call c_f_pointer(input(lent, view_of('targets', targets), count), to, [count])
    into = output(lent, sized(view_of('distances', distances)), count)
    if (lent%status == SSSP_OK) lent%status = sssp_pairs(graph, from, to, count, into, SSSP_I64, &
        options)
    status = settle(lent)
  end function

  integer(c_int32_t) function pairs_f32(graph, sources, targets, distances, options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), target, intent(in) :: sources(:), targets(:)
    real(c_float), target, intent(inout) :: distances(..)
    type(sssp_options), optional :: options
    type(loans) :: lent
    integer(c_int64_t), contiguous, pointer :: from(:), to(:)
    integer(c_int64_t) :: count
    type(c_ptr) :: into
    count = max(size(sources, kind=c_int64_t), size(targets, kind=c_int64_t))
    call c_f_pointer(input(lent, view_of('sources', sources), count), from, [count])
    call c_f_pointer(input(lent, view_of('targets', targets), count), to, [count])
    into = output(lent, sized(view_of('distances', distances)), count)
    if (lent%status == SSSP_OK) lent%status = sssp_pairs(graph, from, to, count, into, SSSP_F32, &
        options)
    status = settle(lent)
  end function

  integer(c_int32_t) function pairs_f64(graph, sources, targets, distances, options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), target, intent(in) :: sources(:), targets(:)
    real(c_double), target, intent(inout) :: distances(..)
    type(sssp_options), optional :: options
    type(loans) :: lent
    integer(c_int64_t), contiguous, pointer :: from(:), to(:)
    integer(c_int64_t) :: count
    type(c_ptr) :: into
    count = max(size(sources, kind=c_int64_t), size(targets, kind=c_int64_t))
    call c_f_pointer(input(lent, view_of('sources', sources), count), from, [count])
    call c_f_pointer(input(lent, view_of('targets', targets), count), to, [count])
    into = output(lent, sized(view_of('distances', distances)), count)
    if (lent%status == SSSP_OK) lent%status = sssp_pairs(graph, from, to, count, into, SSSP_F64, &
        options)
    status = settle(lent)
  end function

  ! One shortest path. Its vertices and arcs are allocated to fit, and are empty if there is none.
  integer(c_int32_t) function route_i32_i32(graph, source, target, distance, vertices, arcs, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), intent(in) :: source, target
    integer(c_int32_t), target, intent(inout) :: distance
    integer(c_int64_t), allocatable, optional, intent(out) :: vertices(:), arcs(:)
    type(sssp_options), optional :: options
    status = route_of(graph, int(source, c_int64_t), int(target, c_int64_t), c_loc(distance), &
        SSSP_I32, vertices, arcs, options)
  end function

  integer(c_int32_t) function route_i32_i64(graph, source, target, distance, vertices, arcs, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), intent(in) :: source, target
    integer(c_int64_t), target, intent(inout) :: distance
    integer(c_int64_t), allocatable, optional, intent(out) :: vertices(:), arcs(:)
    type(sssp_options), optional :: options
    status = route_of(graph, int(source, c_int64_t), int(target, c_int64_t), c_loc(distance), &
        SSSP_I64, vertices, arcs, options)
  end function

  integer(c_int32_t) function route_i32_f32(graph, source, target, distance, vertices, arcs, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), intent(in) :: source, target
    real(c_float), target, intent(inout) :: distance
    integer(c_int64_t), allocatable, optional, intent(out) :: vertices(:), arcs(:)
    type(sssp_options), optional :: options
    status = route_of(graph, int(source, c_int64_t), int(target, c_int64_t), c_loc(distance), &
        SSSP_F32, vertices, arcs, options)
  end function

  integer(c_int32_t) function route_i32_f64(graph, source, target, distance, vertices, arcs, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), intent(in) :: source, target
    real(c_double), target, intent(inout) :: distance
    integer(c_int64_t), allocatable, optional, intent(out) :: vertices(:), arcs(:)
    type(sssp_options), optional :: options
    status = route_of(graph, int(source, c_int64_t), int(target, c_int64_t), c_loc(distance), &
        SSSP_F64, vertices, arcs, options)
  end function

  integer(c_int32_t) function route_i64_i32(graph, source, target, distance, vertices, arcs, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, target
    integer(c_int32_t), target, intent(inout) :: distance
    integer(c_int64_t), allocatable, optional, intent(out) :: vertices(:), arcs(:)
    type(sssp_options), optional :: options
    status = route_of(graph, int(source, c_int64_t), int(target, c_int64_t), c_loc(distance), &
        SSSP_I32, vertices, arcs, options)
  end function

  integer(c_int32_t) function route_i64_i64(graph, source, target, distance, vertices, arcs, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, target
    integer(c_int64_t), target, intent(inout) :: distance
    integer(c_int64_t), allocatable, optional, intent(out) :: vertices(:), arcs(:)
    type(sssp_options), optional :: options
    status = route_of(graph, int(source, c_int64_t), int(target, c_int64_t), c_loc(distance), &
        SSSP_I64, vertices, arcs, options)
  end function

  integer(c_int32_t) function route_i64_f32(graph, source, target, distance, vertices, arcs, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, target
    real(c_float), target, intent(inout) :: distance
    integer(c_int64_t), allocatable, optional, intent(out) :: vertices(:), arcs(:)
    type(sssp_options), optional :: options
    status = route_of(graph, int(source, c_int64_t), int(target, c_int64_t), c_loc(distance), &
        SSSP_F32, vertices, arcs, options)
  end function

  integer(c_int32_t) function route_i64_f64(graph, source, target, distance, vertices, arcs, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, target
    real(c_double), target, intent(inout) :: distance
    integer(c_int64_t), allocatable, optional, intent(out) :: vertices(:), arcs(:)
    type(sssp_options), optional :: options
    status = route_of(graph, int(source, c_int64_t), int(target, c_int64_t), c_loc(distance), &
        SSSP_F64, vertices, arcs, options)
  end function

  ! The shortest routes that pass no vertex twice: as many as `distances` has room for, or `count`.
  integer(c_int32_t) function k_routes_i32_i32(graph, source, target, distances, count, routes, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), intent(in) :: source, target
    integer(c_int32_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), intent(out) :: count
    type(sssp_route_ids), target, optional, intent(out) :: routes(:)
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(route_list), target :: list
    integer(c_int64_t) :: k
    k = length_of(lent, view_of('distances', distances))
    list%distances = output(lent, view_of('distances', distances), k)
    list%distance_bytes = storage_size(distances) / 8
    if (present(routes)) then
      list%routes => routes
      if (size(routes, kind=c_int64_t) < k) call fail(lent, &
        'routes has fewer elements than distances')
    end if
    if (lent%status == SSSP_OK) lent%status = sssp_k_routes(graph, int(source, c_int64_t), &
        int(target, c_int64_t), k, SSSP_I32, c_funloc(keep_route), c_loc(list), options)
    count = int(list%count, kind(count))
    status = settle(lent)
  end function

  integer(c_int32_t) function k_routes_i32_i64(graph, source, target, distances, count, routes, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), intent(in) :: source, target
    integer(c_int64_t), target, intent(inout) :: distances(..)
    integer(c_int32_t), intent(out) :: count
    type(sssp_route_ids), target, optional, intent(out) :: routes(:)
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(route_list), target :: list
    integer(c_int64_t) :: k
    k = length_of(lent, view_of('distances', distances))
    list%distances = output(lent, view_of('distances', distances), k)
    list%distance_bytes = storage_size(distances) / 8
    if (present(routes)) then
      list%routes => routes
      if (size(routes, kind=c_int64_t) < k) call fail(lent, &
        'routes has fewer elements than distances')
    end if
    if (lent%status == SSSP_OK) lent%status = sssp_k_routes(graph, int(source, c_int64_t), &
        int(target, c_int64_t), k, SSSP_I64, c_funloc(keep_route), c_loc(list), options)
    count = int(list%count, kind(count))
    status = settle(lent)
  end function

  integer(c_int32_t) function k_routes_i32_f32(graph, source, target, distances, count, routes, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), intent(in) :: source, target
    real(c_float), target, intent(inout) :: distances(..)
    integer(c_int32_t), intent(out) :: count
    type(sssp_route_ids), target, optional, intent(out) :: routes(:)
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(route_list), target :: list
    integer(c_int64_t) :: k
    k = length_of(lent, view_of('distances', distances))
    list%distances = output(lent, view_of('distances', distances), k)
    list%distance_bytes = storage_size(distances) / 8
    if (present(routes)) then
      list%routes => routes
      if (size(routes, kind=c_int64_t) < k) call fail(lent, &
        'routes has fewer elements than distances')
    end if
    if (lent%status == SSSP_OK) lent%status = sssp_k_routes(graph, int(source, c_int64_t), &
        int(target, c_int64_t), k, SSSP_F32, c_funloc(keep_route), c_loc(list), options)
    count = int(list%count, kind(count))
    status = settle(lent)
  end function

  integer(c_int32_t) function k_routes_i32_f64(graph, source, target, distances, count, routes, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), intent(in) :: source, target
    real(c_double), target, intent(inout) :: distances(..)
    integer(c_int32_t), intent(out) :: count
    type(sssp_route_ids), target, optional, intent(out) :: routes(:)
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(route_list), target :: list
    integer(c_int64_t) :: k
    k = length_of(lent, view_of('distances', distances))
    list%distances = output(lent, view_of('distances', distances), k)
    list%distance_bytes = storage_size(distances) / 8
    if (present(routes)) then
      list%routes => routes
      if (size(routes, kind=c_int64_t) < k) call fail(lent, &
        'routes has fewer elements than distances')
    end if
    if (lent%status == SSSP_OK) lent%status = sssp_k_routes(graph, int(source, c_int64_t), &
        int(target, c_int64_t), k, SSSP_F64, c_funloc(keep_route), c_loc(list), options)
    count = int(list%count, kind(count))
    status = settle(lent)
  end function

  integer(c_int32_t) function k_routes_i64_i32(graph, source, target, distances, count, routes, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, target
    integer(c_int32_t), target, intent(inout) :: distances(..)
    integer(c_int64_t), intent(out) :: count
    type(sssp_route_ids), target, optional, intent(out) :: routes(:)
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(route_list), target :: list
    integer(c_int64_t) :: k
    k = length_of(lent, view_of('distances', distances))
    list%distances = output(lent, view_of('distances', distances), k)
    list%distance_bytes = storage_size(distances) / 8
    if (present(routes)) then
      list%routes => routes
      if (size(routes, kind=c_int64_t) < k) call fail(lent, &
        'routes has fewer elements than distances')
    end if
    if (lent%status == SSSP_OK) lent%status = sssp_k_routes(graph, int(source, c_int64_t), &
        int(target, c_int64_t), k, SSSP_I32, c_funloc(keep_route), c_loc(list), options)
    count = int(list%count, kind(count))
    status = settle(lent)
  end function

  integer(c_int32_t) function k_routes_i64_i64(graph, source, target, distances, count, routes, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, target
    integer(c_int64_t), target, intent(inout) :: distances(..)
    integer(c_int64_t), intent(out) :: count
    type(sssp_route_ids), target, optional, intent(out) :: routes(:)
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(route_list), target :: list
    integer(c_int64_t) :: k
    k = length_of(lent, view_of('distances', distances))
    list%distances = output(lent, view_of('distances', distances), k)
    list%distance_bytes = storage_size(distances) / 8
    if (present(routes)) then
      list%routes => routes
      if (size(routes, kind=c_int64_t) < k) call fail(lent, &
        'routes has fewer elements than distances')
    end if
    if (lent%status == SSSP_OK) lent%status = sssp_k_routes(graph, int(source, c_int64_t), &
        int(target, c_int64_t), k, SSSP_I64, c_funloc(keep_route), c_loc(list), options)
    count = int(list%count, kind(count))
    status = settle(lent)
  end function

  integer(c_int32_t) function k_routes_i64_f32(graph, source, target, distances, count, routes, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, target
    real(c_float), target, intent(inout) :: distances(..)
    integer(c_int64_t), intent(out) :: count
    type(sssp_route_ids), target, optional, intent(out) :: routes(:)
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(route_list), target :: list
    integer(c_int64_t) :: k
    k = length_of(lent, view_of('distances', distances))
    list%distances = output(lent, view_of('distances', distances), k)
    list%distance_bytes = storage_size(distances) / 8
    if (present(routes)) then
      list%routes => routes
      if (size(routes, kind=c_int64_t) < k) call fail(lent, &
        'routes has fewer elements than distances')
    end if
    if (lent%status == SSSP_OK) lent%status = sssp_k_routes(graph, int(source, c_int64_t), &
        int(target, c_int64_t), k, SSSP_F32, c_funloc(keep_route), c_loc(list), options)
    count = int(list%count, kind(count))
    status = settle(lent)
  end function

  integer(c_int32_t) function k_routes_i64_f64(graph, source, target, distances, count, routes, &
        options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), intent(in) :: source, target
    real(c_double), target, intent(inout) :: distances(..)
    integer(c_int64_t), intent(out) :: count
    type(sssp_route_ids), target, optional, intent(out) :: routes(:)
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(route_list), target :: list
    integer(c_int64_t) :: k
    k = length_of(lent, view_of('distances', distances))
    list%distances = output(lent, view_of('distances', distances), k)
    list%distance_bytes = storage_size(distances) / 8
    if (present(routes)) then
      list%routes => routes
      if (size(routes, kind=c_int64_t) < k) call fail(lent, &
        'routes has fewer elements than distances')
    end if
    if (lent%status == SSSP_OK) lent%status = sssp_k_routes(graph, int(source, c_int64_t), &
        int(target, c_int64_t), k, SSSP_F64, c_funloc(keep_route), c_loc(list), options)
    count = int(list%count, kind(count))
    status = settle(lent)
  end function

  ! Sends amounts(target, source) along shortest paths; with `paired`, amounts(i) from sources(i) to
  ! targets(i). With no targets they are all vertices, and with no amounts those are 1.
  integer(c_int32_t) function flows_i32(graph, sources, targets, amounts, arc_flows, &
        vertex_flows, unrouted, ties, paired, cutoff, options) result(status)
    type(c_ptr), value :: graph
    integer(c_int32_t), target, intent(in) :: sources(..)
    integer(c_int32_t), target, optional, intent(in) :: targets(..)
    real(c_double), target, optional, intent(in) :: amounts(..)
    real(c_double), target, optional, intent(inout) :: arc_flows(..), vertex_flows(..)
    real(c_double), optional, intent(inout) :: unrouted
    integer(c_int32_t), optional, intent(in) :: ties
    logical, optional, intent(in) :: paired
    real(c_double), target, optional, intent(in) :: cutoff
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_demand) :: demand
    type(sssp_graph_info) :: info
    real(c_double), contiguous, pointer :: of_arcs(:), of_vertices(:)
    integer(c_int64_t) :: rows
    lent%status = sssp_graph_describe(graph, info)
    call list_ids(lent, view_of('sources', sources), demand%sources, demand%num_sources)
    if (present(targets)) call list_ids(lent, view_of('targets', targets), demand%targets, &
        demand%num_targets)
    if (present(paired)) demand%paired = merge(1, 0, paired)
    if (present(ties)) demand%ties = ties
    if (present(cutoff)) demand%cutoff = c_loc(cutoff)
    if (demand%paired /= 0) then
      if (present(amounts)) demand%amounts = input(lent, view_of('amounts', amounts), &
        demand%num_sources)
    else
      rows = merge(demand%num_targets, info%num_vertices, present(targets))
      ! To C, no targets would mean all of them.
      if (rows == 0) demand%num_sources = 0
      if (present(amounts)) demand%amounts = input(lent, view_of('amounts', amounts), rows, &
        demand%num_sources)
    end if

    ! A pointer that is not associated is passed as an absent argument.
    nullify (of_arcs, of_vertices)
    if (present(arc_flows)) call c_f_pointer(output(lent, sized(view_of('arc_flows', arc_flows)), &
        info%num_edges), of_arcs, [info%num_edges])
    if (present(vertex_flows)) call c_f_pointer(output(lent, sized(view_of('vertex_flows', &
        vertex_flows)), info%num_vertices), of_vertices, [info%num_vertices])
    if (lent%status == SSSP_OK) lent%status = sssp_flows(graph, demand, of_arcs, of_vertices, &
        unrouted, options)
    status = settle(lent)
  end function

  integer(c_int32_t) function flows_i64(graph, sources, targets, amounts, arc_flows, &
        vertex_flows, unrouted, ties, paired, cutoff, options) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), target, intent(in) :: sources(..)
    integer(c_int64_t), target, optional, intent(in) :: targets(..)
    real(c_double), target, optional, intent(in) :: amounts(..)
    real(c_double), target, optional, intent(inout) :: arc_flows(..), vertex_flows(..)
    real(c_double), optional, intent(inout) :: unrouted
    integer(c_int32_t), optional, intent(in) :: ties
    logical, optional, intent(in) :: paired
    real(c_double), target, optional, intent(in) :: cutoff
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(sssp_demand) :: demand
    type(sssp_graph_info) :: info
    real(c_double), contiguous, pointer :: of_arcs(:), of_vertices(:)
    integer(c_int64_t) :: rows
    lent%status = sssp_graph_describe(graph, info)
    call list_ids(lent, view_of('sources', sources), demand%sources, demand%num_sources)
    if (present(targets)) call list_ids(lent, view_of('targets', targets), demand%targets, &
        demand%num_targets)
    if (present(paired)) demand%paired = merge(1, 0, paired)
    if (present(ties)) demand%ties = ties
    if (present(cutoff)) demand%cutoff = c_loc(cutoff)
    if (demand%paired /= 0) then
      if (present(amounts)) demand%amounts = input(lent, view_of('amounts', amounts), &
        demand%num_sources)
    else
      rows = merge(demand%num_targets, info%num_vertices, present(targets))
      ! To C, no targets would mean all of them.
      if (rows == 0) demand%num_sources = 0
      if (present(amounts)) demand%amounts = input(lent, view_of('amounts', amounts), rows, &
        demand%num_sources)
    end if

    ! A pointer that is not associated is passed as an absent argument.
    nullify (of_arcs, of_vertices)
    if (present(arc_flows)) call c_f_pointer(output(lent, sized(view_of('arc_flows', arc_flows)), &
        info%num_edges), of_arcs, [info%num_edges])
    if (present(vertex_flows)) call c_f_pointer(output(lent, sized(view_of('vertex_flows', &
        vertex_flows)), info%num_vertices), of_vertices, [info%num_vertices])
    if (lent%status == SSSP_OK) lent%status = sssp_flows(graph, demand, of_arcs, of_vertices, &
        unrouted, options)
    status = settle(lent)
  end function

  ! The vertices from a source to `vertex`, by the parents of sssp_solve; none if it is not reached.
  integer(c_int32_t) function sssp_path_to(graph, parents, vertex, path) result(status)
    type(c_ptr), value :: graph
    integer(c_int64_t), target, intent(in) :: parents(..)
    integer(c_int64_t), intent(in) :: vertex
    integer(c_int64_t), allocatable, intent(out) :: path(:)
    type(loans) :: lent
    type(sssp_csr) :: csr
    type(sssp_output) :: tree
    integer(c_int64_t) :: length
    length = 0
    lent%status = sssp_graph_csr(graph, csr)
    tree%parents = input(lent, sized(view_of('parents', parents)), csr%num_vertices)
    if (lent%status == SSSP_OK) lent%status = sssp_path(graph, tree, vertex, &
        capacity=0_c_int64_t, length=length)
    allocate (path(length))
    if (length > 0) lent%status = sssp_path(graph, tree, vertex, path, size(path, &
        kind=c_int64_t), length)
    status = settle(lent)
  end function

  ! These three take a Fortran string. For vertices that count from 1, set index_base in `how`.
  integer(c_int32_t) function graph_from_file_string(path, how, options, graph, file) result(status)
    character(*, c_char), intent(in) :: path
    type(sssp_read_options), optional :: how
    type(sssp_options), optional :: options
    type(c_ptr), intent(out) :: graph
    type(c_ptr), optional, intent(out) :: file
    status = sssp_graph_from_file(in_c(path), how, options, graph, file)
  end function

  integer(c_int32_t) function graph_save_string(graph, path, options) result(status)
    type(c_ptr), value :: graph
    character(*, c_char), intent(in) :: path
    type(sssp_options), optional :: options
    status = sssp_graph_save(graph, in_c(path), options)
  end function

  integer(c_int32_t) function file_find_vertex_string(file, name, vertex) result(status)
    type(c_ptr), value :: file
    character(*, c_char), intent(in) :: name
    integer(c_int64_t), intent(inout) :: vertex
    status = sssp_file_find_vertex(file, in_c(name), vertex)
  end function

  ! What the file calls `vertex`, as a Fortran string.
  integer(c_int32_t) function sssp_file_name_of(file, vertex, name) result(status)
    type(c_ptr), value :: file
    integer(c_int64_t), intent(in) :: vertex
    character(:), allocatable, intent(out) :: name
    integer(c_int64_t) :: bytes
    bytes = 0
    status = sssp_file_vertex_name(file, vertex, capacity=0_c_int64_t, size=bytes)
    allocate (character(bytes) :: name)
    if (bytes > 0) status = sssp_file_vertex_name(file, vertex, name, bytes)
    name = name(:bytes - 1)
  end function

  ! A queue of the ids of `keys`. They count from 0: keys(1) is that of id 0.
  integer(c_int32_t) function labpq_create_i32(kind, keys, queue, options) result(status)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), pointer, intent(in) :: keys(:)
    type(c_ptr), intent(out) :: queue
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(view) :: seen
    type(sssp_array) :: array
    queue = c_null_ptr
    seen = view_to_keep('keys', keys)
    array = borrowed(lent, seen, seen%size)
    if (lent%status == SSSP_OK) lent%status = sssp_labpq_create(kind, seen%size, array%data, &
        array%type, options, queue)
    status = settle(lent)
  end function

  integer(c_int32_t) function labpq_create_i64(kind, keys, queue, options) result(status)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int64_t), pointer, intent(in) :: keys(:)
    type(c_ptr), intent(out) :: queue
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(view) :: seen
    type(sssp_array) :: array
    queue = c_null_ptr
    seen = view_to_keep('keys', keys)
    array = borrowed(lent, seen, seen%size)
    if (lent%status == SSSP_OK) lent%status = sssp_labpq_create(kind, seen%size, array%data, &
        array%type, options, queue)
    status = settle(lent)
  end function

  integer(c_int32_t) function labpq_create_f32(kind, keys, queue, options) result(status)
    integer(c_int32_t), intent(in) :: kind
    real(c_float), pointer, intent(in) :: keys(:)
    type(c_ptr), intent(out) :: queue
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(view) :: seen
    type(sssp_array) :: array
    queue = c_null_ptr
    seen = view_to_keep('keys', keys)
    array = borrowed(lent, seen, seen%size)
    if (lent%status == SSSP_OK) lent%status = sssp_labpq_create(kind, seen%size, array%data, &
        array%type, options, queue)
    status = settle(lent)
  end function

  integer(c_int32_t) function labpq_create_f64(kind, keys, queue, options) result(status)
    integer(c_int32_t), intent(in) :: kind
    real(c_double), pointer, intent(in) :: keys(:)
    type(c_ptr), intent(out) :: queue
    type(sssp_options), optional :: options
    type(loans) :: lent
    type(view) :: seen
    type(sssp_array) :: array
    queue = c_null_ptr
    seen = view_to_keep('keys', keys)
    array = borrowed(lent, seen, seen%size)
    if (lent%status == SSSP_OK) lent%status = sssp_labpq_create(kind, seen%size, array%data, &
        array%type, options, queue)
    status = settle(lent)
  end function

  ! These four are as in C, where an address that is passed by value cannot be left out.
  integer(c_int32_t) function sssp_context_describe(context, info) result(status)
    type(c_ptr), optional, intent(in) :: context
    type(sssp_context_info) :: info
    status = sssp_c_context_describe(or_null(context), info)
  end function

  ! A `capacity` beyond the size of `ids` counts as that size.
  integer(c_int32_t) function sssp_labpq_extract(queue, threshold, ids, capacity, &
        count) result(status)
    type(c_ptr), value :: queue
    type(c_ptr), optional, intent(in) :: threshold
    integer(c_int32_t), target, intent(inout) :: ids(..)
    integer(c_int64_t), value :: capacity
    integer(c_int64_t), intent(inout) :: count
    type(loans) :: lent
    type(view) :: seen
    integer(c_int32_t), contiguous, pointer :: room(:)
    seen = view_of('ids', ids)
    ! One element may stand for the array that starts there.
    if (seen%rank == 0) seen%size = -1
    if (seen%size >= 0 .and. bgt(capacity, seen%size)) capacity = seen%size
    call c_f_pointer(output(lent, seen, capacity), room, [capacity])
    if (lent%status == SSSP_OK) lent%status = sssp_c_labpq_extract(queue, or_null(threshold), &
        room, capacity, count)
    status = settle(lent)
  end function

  integer(c_int32_t) function sssp_labpq_grow(queue, universe, keys, values) result(status)
    type(c_ptr), value :: queue, keys
    integer(c_int64_t), value :: universe
    type(c_ptr), optional, intent(in) :: values
    status = sssp_c_labpq_grow(queue, universe, keys, or_null(values))
  end function

  integer(c_int32_t) function sssp_labpq_set_values(queue, values) result(status)
    type(c_ptr), value :: queue
    type(c_ptr), optional, intent(in) :: values
    status = sssp_c_labpq_set_values(queue, or_null(values))
  end function

  ! The rest is private.

  integer(c_int32_t) function csr_of(csr, offsets, targets, weights, closed_at_max) result(status)
    type(sssp_csr), intent(out) :: csr
    type(view), intent(in) :: offsets, targets
    type(view), optional, intent(in) :: weights
    logical, optional, intent(in) :: closed_at_max
    type(loans) :: lent
    csr%num_vertices = offsets%size - 1
    csr%num_edges = targets%size
    csr%index_base = 1
    csr%offsets = borrowed(lent, offsets, 1_c_int64_t)
    csr%targets = borrowed(lent, targets, csr%num_edges)
    if (present(weights)) csr%weights = borrowed(lent, weights, csr%num_edges)
    if (present(closed_at_max)) csr%closed_at_max = merge(1, 0, closed_at_max)
    status = settle(lent)
  end function

  ! A weight for each of the graph's arcs. Integers are unsigned if the graph's are.
  type(sssp_array) function weights_of(lent, graph, weights) result(array)
    type(loans), intent(inout) :: lent
    type(c_ptr), value :: graph
    type(view), intent(in) :: weights
    type(sssp_csr) :: csr
    lent%status = sssp_graph_csr(graph, csr)
    array = borrowed(lent, weights, csr%num_edges)
    if (signed(csr%weights%type) == array%type) array%type = csr%weights%type
  end function

  ! Room for the distance of each vertex. A type that is `stated` must be the array's, but for its sign.
  type(sssp_array) function distances_for(lent, graph, distances, stated) result(array)
    type(loans), intent(inout) :: lent
    type(c_ptr), value :: graph
    type(view), intent(in) :: distances
    integer(c_int32_t), optional, intent(in) :: stated
    character(*), parameter :: names(6) = ['I32', 'U32', 'I64', 'U64', 'F32', 'F64']
    type(sssp_csr) :: csr
    type(view) :: seen
    lent%status = sssp_graph_csr(graph, csr)
    seen = distances
    array%type = seen%type
    if (present(stated)) then
      array%type = stated
      ! One element may then stand for the array that starts there.
      if (seen%rank == 0) seen%size = -1
      ! The library itself refuses a code that is no type.
      if (stated >= SSSP_I32 .and. stated <= SSSP_F64 .and. signed(stated) /= seen%type) then
        call fail(lent, 'distance_type is SSSP_'//names(stated)//', and the array is of SSSP_'// &
                  names(seen%type)//'; leave distance_type out')
      end if
    end if
    array%data = output(lent, seen, csr%num_vertices)
  end function

  ! The type that Fortran keeps numbers of this one in.
  pure integer(c_int32_t) function signed(type)
    integer(c_int32_t), intent(in) :: type
    signed = type
    if (type == SSSP_U32) signed = SSSP_I32
    if (type == SSSP_U64) signed = SSSP_I64
  end function

  integer(c_int32_t) function route_of(graph, source, target, distance, code, vertices, arcs, &
        options) result(status)
    type(c_ptr), value :: graph, distance
    integer(c_int64_t), intent(in) :: source, target
    integer(c_int32_t), intent(in) :: code
    integer(c_int64_t), allocatable, optional, intent(out) :: vertices(:), arcs(:)
    type(sssp_options), optional :: options
    integer(c_int64_t), allocatable :: room(:, :)
    integer(c_int64_t) :: length
    type(sssp_csr) :: csr
    status = sssp_graph_csr(graph, csr)
    if (status /= SSSP_OK) return
    ! Room for the longest path costs only what is written to it, and saves a second search.
    allocate (room(csr%num_vertices, 2), stat=status)
    if (status /= 0) then
      call sssp_set_last_error(in_c('out of memory'))
      status = SSSP_ERR_MEMORY
      return
    end if
    length = 0
    status = sssp_route(graph, source, target, distance, code, room(:, 1), room(:, 2), &
        csr%num_vertices, length, options)
    if (status /= SSSP_OK) return
    if (present(vertices)) vertices = room(:length, 1)
    ! gfortran would allocate a negative size for a bound of -1.
    if (present(arcs)) arcs = room(:max(length, 1_c_int64_t) - 1, 2)
  end function

  integer(c_int32_t) function keep_route(data, distance, vertices, arcs, &
        length) result(stops) bind(C, name='')
    type(c_ptr), value :: data, distance
    integer(c_int64_t), intent(in) :: vertices(*), arcs(*)
    integer(c_int64_t), value :: length
    type(route_list), pointer :: list
    call c_f_pointer(data, list)
    call copy_bytes(shifted(list%distances, list%count * list%distance_bytes), distance, &
        list%distance_bytes)
    list%count = list%count + 1
    if (associated(list%routes)) list%routes(list%count) = sssp_route_ids(vertices(:length), &
        arcs(:length - 1))
    stops = 0
  end function

  type(c_ptr) function or_null(address)
    type(c_ptr), optional, intent(in) :: address
    or_null = c_null_ptr
    if (present(address)) or_null = address
  end function

  function in_c(text) result(letters)
    character(*), intent(in) :: text
    character(kind=c_char) :: letters(len_trim(text) + 1)
    letters = transfer(trim(text)//c_null_char, letters)
  end function

  function text_of(number) result(text)
    integer(c_int64_t), intent(in) :: number
    character(20) :: text
    write (text, '(i0)') number
  end function

  ! How an array reaches C, which knows only an address. A procedure takes a `view_of` each array,
  ! lends it as an `input` or an `output`, makes its call unless one was refused, and then has to
  ! `settle` its loans. An array that outlasts the call is `borrowed`, from a `view_to_keep`.
  !
  ! The declarations of the arrays are chosen so that gfortran 12 hides no stride:
  ! - None is `contiguous`. It passes an `associate` name to those unpacked, and reads an absent one.
  ! - Even a list has assumed rank, since with `(:)` it forgets the spacing of a pointer to a
  !   component. The ids of sssp_pairs cannot: they may be `path(:n - 1)` and `path(2:n)` for an n
  !   of 0, and with assumed rank those look just like arrays of assumed size.
  ! - Only in a bind(C) procedure do `select rank` and `is_contiguous` heed that spacing.

  type(view) function view_of_i32(name, array) result(seen)
    character(*), intent(in) :: name
    integer(c_int32_t), target :: array(..)
    integer(c_int64_t) :: at(max_rank), packed_step
    integer :: d
    seen = view(name, SSSP_I32, storage_size(array) / 8, size=size(array, kind=c_int64_t), &
        rank=rank(array))
    do d = 1, seen%rank
      seen%extents(d) = size(array, d, c_int64_t)
    end do
    if (seen%size == 0) return
    seen%first = c_loc(array)
    if (seen%size < 0) return
    at = 0
    packed_step = seen%bytes
    do d = 1, seen%rank
      if (seen%extents(d) == 1) cycle
      at(d) = 1
      seen%steps(d) = bytes_between(seen%first, element(array, at))
      at(d) = 0
      if (seen%steps(d) /= packed_step) seen%is_packed = .false.
      packed_step = packed_step * seen%extents(d)
    end do
  end function

  type(view) function view_of_i64(name, array) result(seen)
    character(*), intent(in) :: name
    integer(c_int64_t), target :: array(..)
    integer(c_int64_t) :: at(max_rank), packed_step
    integer :: d
    seen = view(name, SSSP_I64, storage_size(array) / 8, size=size(array, kind=c_int64_t), &
        rank=rank(array))
    do d = 1, seen%rank
      seen%extents(d) = size(array, d, c_int64_t)
    end do
    if (seen%size == 0) return
    seen%first = c_loc(array)
    if (seen%size < 0) return
    at = 0
    packed_step = seen%bytes
    do d = 1, seen%rank
      if (seen%extents(d) == 1) cycle
      at(d) = 1
      seen%steps(d) = bytes_between(seen%first, element(array, at))
      at(d) = 0
      if (seen%steps(d) /= packed_step) seen%is_packed = .false.
      packed_step = packed_step * seen%extents(d)
    end do
  end function

  type(view) function view_of_f32(name, array) result(seen)
    character(*), intent(in) :: name
    real(c_float), target :: array(..)
    integer(c_int64_t) :: at(max_rank), packed_step
    integer :: d
    seen = view(name, SSSP_F32, storage_size(array) / 8, size=size(array, kind=c_int64_t), &
        rank=rank(array))
    do d = 1, seen%rank
      seen%extents(d) = size(array, d, c_int64_t)
    end do
    if (seen%size == 0) return
    seen%first = c_loc(array)
    if (seen%size < 0) return
    at = 0
    packed_step = seen%bytes
    do d = 1, seen%rank
      if (seen%extents(d) == 1) cycle
      at(d) = 1
      seen%steps(d) = bytes_between(seen%first, element(array, at))
      at(d) = 0
      if (seen%steps(d) /= packed_step) seen%is_packed = .false.
      packed_step = packed_step * seen%extents(d)
    end do
  end function

  type(view) function view_of_f64(name, array) result(seen)
    character(*), intent(in) :: name
    real(c_double), target :: array(..)
    integer(c_int64_t) :: at(max_rank), packed_step
    integer :: d
    seen = view(name, SSSP_F64, storage_size(array) / 8, size=size(array, kind=c_int64_t), &
        rank=rank(array))
    do d = 1, seen%rank
      seen%extents(d) = size(array, d, c_int64_t)
    end do
    if (seen%size == 0) return
    seen%first = c_loc(array)
    if (seen%size < 0) return
    at = 0
    packed_step = seen%bytes
    do d = 1, seen%rank
      if (seen%extents(d) == 1) cycle
      at(d) = 1
      seen%steps(d) = bytes_between(seen%first, element(array, at))
      at(d) = 0
      if (seen%steps(d) /= packed_step) seen%is_packed = .false.
      packed_step = packed_step * seen%extents(d)
    end do
  end function

  ! The address of the element that is `at` so many places from the first, in each dimension.
  type(c_ptr) function element_i32(array, at) result(address)
    integer(c_int32_t), target, intent(in) :: array(..)
    integer(c_int64_t), intent(in) :: at(max_rank)
    address = c_null_ptr
    ! This gives it bounds of its own: gfortran 11 resets those of an array that it passes to bind(C).
    select rank (array)
    rank (1); address = element_to_c(array, at)
    rank (2); address = element_to_c(array, at)
    rank (3); address = element_to_c(array, at)
    rank (4); address = element_to_c(array, at)
    rank (5); address = element_to_c(array, at)
    rank (6); address = element_to_c(array, at)
    rank (7); address = element_to_c(array, at)
    rank (8); address = element_to_c(array, at)
    rank (9); address = element_to_c(array, at)
    rank (10); address = element_to_c(array, at)
    rank (11); address = element_to_c(array, at)
    rank (12); address = element_to_c(array, at)
    rank (13); address = element_to_c(array, at)
    rank (14); address = element_to_c(array, at)
    rank (15); address = element_to_c(array, at)
    end select
  end function

  type(c_ptr) function element_i64(array, at) result(address)
    integer(c_int64_t), target, intent(in) :: array(..)
    integer(c_int64_t), intent(in) :: at(max_rank)
    address = c_null_ptr
    ! This gives it bounds of its own: gfortran 11 resets those of an array that it passes to bind(C).
    select rank (array)
    rank (1); address = element_to_c(array, at)
    rank (2); address = element_to_c(array, at)
    rank (3); address = element_to_c(array, at)
    rank (4); address = element_to_c(array, at)
    rank (5); address = element_to_c(array, at)
    rank (6); address = element_to_c(array, at)
    rank (7); address = element_to_c(array, at)
    rank (8); address = element_to_c(array, at)
    rank (9); address = element_to_c(array, at)
    rank (10); address = element_to_c(array, at)
    rank (11); address = element_to_c(array, at)
    rank (12); address = element_to_c(array, at)
    rank (13); address = element_to_c(array, at)
    rank (14); address = element_to_c(array, at)
    rank (15); address = element_to_c(array, at)
    end select
  end function

  type(c_ptr) function element_f32(array, at) result(address)
    real(c_float), target, intent(in) :: array(..)
    integer(c_int64_t), intent(in) :: at(max_rank)
    address = c_null_ptr
    ! This gives it bounds of its own: gfortran 11 resets those of an array that it passes to bind(C).
    select rank (array)
    rank (1); address = element_to_c(array, at)
    rank (2); address = element_to_c(array, at)
    rank (3); address = element_to_c(array, at)
    rank (4); address = element_to_c(array, at)
    rank (5); address = element_to_c(array, at)
    rank (6); address = element_to_c(array, at)
    rank (7); address = element_to_c(array, at)
    rank (8); address = element_to_c(array, at)
    rank (9); address = element_to_c(array, at)
    rank (10); address = element_to_c(array, at)
    rank (11); address = element_to_c(array, at)
    rank (12); address = element_to_c(array, at)
    rank (13); address = element_to_c(array, at)
    rank (14); address = element_to_c(array, at)
    rank (15); address = element_to_c(array, at)
    end select
  end function

  type(c_ptr) function element_f64(array, at) result(address)
    real(c_double), target, intent(in) :: array(..)
    integer(c_int64_t), intent(in) :: at(max_rank)
    address = c_null_ptr
    ! This gives it bounds of its own: gfortran 11 resets those of an array that it passes to bind(C).
    select rank (array)
    rank (1); address = element_to_c(array, at)
    rank (2); address = element_to_c(array, at)
    rank (3); address = element_to_c(array, at)
    rank (4); address = element_to_c(array, at)
    rank (5); address = element_to_c(array, at)
    rank (6); address = element_to_c(array, at)
    rank (7); address = element_to_c(array, at)
    rank (8); address = element_to_c(array, at)
    rank (9); address = element_to_c(array, at)
    rank (10); address = element_to_c(array, at)
    rank (11); address = element_to_c(array, at)
    rank (12); address = element_to_c(array, at)
    rank (13); address = element_to_c(array, at)
    rank (14); address = element_to_c(array, at)
    rank (15); address = element_to_c(array, at)
    end select
  end function

  type(c_ptr) function element_to_c_i32(array, at) result(address) bind(C, name='')
    integer(c_int32_t), target, intent(in) :: array(..)
    integer(c_int64_t), intent(in) :: at(max_rank)
    integer(c_int64_t) :: i(max_rank)
    address = c_null_ptr
    select rank (array)
    rank (1); i(:1) = lbound(array, kind=c_int64_t) + at(:1); address = c_loc(array(i(1)))
    rank (2); i(:2) = lbound(array, kind=c_int64_t) + at(:2); address = c_loc(array(i(1), i(2)))
    rank (3); i(:3) = lbound(array, kind=c_int64_t) + at(:3); address = c_loc(array(i(1), i(2), &
        i(3)))
    rank (4); i(:4) = lbound(array, kind=c_int64_t) + at(:4); address = c_loc(array(i(1), i(2), &
        i(3), i(4)))
    rank (5); i(:5) = lbound(array, kind=c_int64_t) + at(:5); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5)))
    rank (6); i(:6) = lbound(array, kind=c_int64_t) + at(:6); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6)))
    rank (7); i(:7) = lbound(array, kind=c_int64_t) + at(:7); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6), i(7)))
    rank (8); i(:8) = lbound(array, kind=c_int64_t) + at(:8); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6), i(7), i(8)))
    rank (9); i(:9) = lbound(array, kind=c_int64_t) + at(:9); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6), i(7), i(8), i(9)))
    rank (10); i(:10) = lbound(array, kind=c_int64_t) + at(:10); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10)))
    rank (11); i(:11) = lbound(array, kind=c_int64_t) + at(:11); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11)))
    rank (12); i(:12) = lbound(array, kind=c_int64_t) + at(:12); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12)))
    rank (13); i(:13) = lbound(array, kind=c_int64_t) + at(:13); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12), i(13)))
    rank (14); i(:14) = lbound(array, kind=c_int64_t) + at(:14); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12), i(13), i(14)))
    rank (15); i(:15) = lbound(array, kind=c_int64_t) + at(:15); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12), i(13), i(14), i(15)))
    end select
  end function

  type(c_ptr) function element_to_c_i64(array, at) result(address) bind(C, name='')
    integer(c_int64_t), target, intent(in) :: array(..)
    integer(c_int64_t), intent(in) :: at(max_rank)
    integer(c_int64_t) :: i(max_rank)
    address = c_null_ptr
    select rank (array)
    rank (1); i(:1) = lbound(array, kind=c_int64_t) + at(:1); address = c_loc(array(i(1)))
    rank (2); i(:2) = lbound(array, kind=c_int64_t) + at(:2); address = c_loc(array(i(1), i(2)))
    rank (3); i(:3) = lbound(array, kind=c_int64_t) + at(:3); address = c_loc(array(i(1), i(2), &
        i(3)))
    rank (4); i(:4) = lbound(array, kind=c_int64_t) + at(:4); address = c_loc(array(i(1), i(2), &
        i(3), i(4)))
    rank (5); i(:5) = lbound(array, kind=c_int64_t) + at(:5); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5)))
    rank (6); i(:6) = lbound(array, kind=c_int64_t) + at(:6); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6)))
    rank (7); i(:7) = lbound(array, kind=c_int64_t) + at(:7); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6), i(7)))
    rank (8); i(:8) = lbound(array, kind=c_int64_t) + at(:8); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6), i(7), i(8)))
    rank (9); i(:9) = lbound(array, kind=c_int64_t) + at(:9); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6), i(7), i(8), i(9)))
    rank (10); i(:10) = lbound(array, kind=c_int64_t) + at(:10); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10)))
    rank (11); i(:11) = lbound(array, kind=c_int64_t) + at(:11); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11)))
    rank (12); i(:12) = lbound(array, kind=c_int64_t) + at(:12); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12)))
    rank (13); i(:13) = lbound(array, kind=c_int64_t) + at(:13); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12), i(13)))
    rank (14); i(:14) = lbound(array, kind=c_int64_t) + at(:14); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12), i(13), i(14)))
    rank (15); i(:15) = lbound(array, kind=c_int64_t) + at(:15); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12), i(13), i(14), i(15)))
    end select
  end function

  type(c_ptr) function element_to_c_f32(array, at) result(address) bind(C, name='')
    real(c_float), target, intent(in) :: array(..)
    integer(c_int64_t), intent(in) :: at(max_rank)
    integer(c_int64_t) :: i(max_rank)
    address = c_null_ptr
    select rank (array)
    rank (1); i(:1) = lbound(array, kind=c_int64_t) + at(:1); address = c_loc(array(i(1)))
    rank (2); i(:2) = lbound(array, kind=c_int64_t) + at(:2); address = c_loc(array(i(1), i(2)))
    rank (3); i(:3) = lbound(array, kind=c_int64_t) + at(:3); address = c_loc(array(i(1), i(2), &
        i(3)))
    rank (4); i(:4) = lbound(array, kind=c_int64_t) + at(:4); address = c_loc(array(i(1), i(2), &
        i(3), i(4)))
    rank (5); i(:5) = lbound(array, kind=c_int64_t) + at(:5); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5)))
    rank (6); i(:6) = lbound(array, kind=c_int64_t) + at(:6); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6)))
    rank (7); i(:7) = lbound(array, kind=c_int64_t) + at(:7); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6), i(7)))
    rank (8); i(:8) = lbound(array, kind=c_int64_t) + at(:8); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6), i(7), i(8)))
    rank (9); i(:9) = lbound(array, kind=c_int64_t) + at(:9); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6), i(7), i(8), i(9)))
    rank (10); i(:10) = lbound(array, kind=c_int64_t) + at(:10); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10)))
    rank (11); i(:11) = lbound(array, kind=c_int64_t) + at(:11); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11)))
    rank (12); i(:12) = lbound(array, kind=c_int64_t) + at(:12); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12)))
    rank (13); i(:13) = lbound(array, kind=c_int64_t) + at(:13); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12), i(13)))
    rank (14); i(:14) = lbound(array, kind=c_int64_t) + at(:14); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12), i(13), i(14)))
    rank (15); i(:15) = lbound(array, kind=c_int64_t) + at(:15); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12), i(13), i(14), i(15)))
    end select
  end function

  type(c_ptr) function element_to_c_f64(array, at) result(address) bind(C, name='')
    real(c_double), target, intent(in) :: array(..)
    integer(c_int64_t), intent(in) :: at(max_rank)
    integer(c_int64_t) :: i(max_rank)
    address = c_null_ptr
    select rank (array)
    rank (1); i(:1) = lbound(array, kind=c_int64_t) + at(:1); address = c_loc(array(i(1)))
    rank (2); i(:2) = lbound(array, kind=c_int64_t) + at(:2); address = c_loc(array(i(1), i(2)))
    rank (3); i(:3) = lbound(array, kind=c_int64_t) + at(:3); address = c_loc(array(i(1), i(2), &
        i(3)))
    rank (4); i(:4) = lbound(array, kind=c_int64_t) + at(:4); address = c_loc(array(i(1), i(2), &
        i(3), i(4)))
    rank (5); i(:5) = lbound(array, kind=c_int64_t) + at(:5); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5)))
    rank (6); i(:6) = lbound(array, kind=c_int64_t) + at(:6); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6)))
    rank (7); i(:7) = lbound(array, kind=c_int64_t) + at(:7); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6), i(7)))
    rank (8); i(:8) = lbound(array, kind=c_int64_t) + at(:8); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6), i(7), i(8)))
    rank (9); i(:9) = lbound(array, kind=c_int64_t) + at(:9); address = c_loc(array(i(1), i(2), &
        i(3), i(4), i(5), i(6), i(7), i(8), i(9)))
    rank (10); i(:10) = lbound(array, kind=c_int64_t) + at(:10); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10)))
    rank (11); i(:11) = lbound(array, kind=c_int64_t) + at(:11); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11)))
    rank (12); i(:12) = lbound(array, kind=c_int64_t) + at(:12); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12)))
    rank (13); i(:13) = lbound(array, kind=c_int64_t) + at(:13); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12), i(13)))
    rank (14); i(:14) = lbound(array, kind=c_int64_t) + at(:14); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12), i(13), i(14)))
    rank (15); i(:15) = lbound(array, kind=c_int64_t) + at(:15); address = c_loc(array(i(1), &
        i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), i(11), i(12), i(13), i(14), i(15)))
    end select
  end function

  ! As a pointer, the array is never a temporary, and one without `target` does not compile.
  type(view) function view_to_keep_i32(name, array) result(seen)
    character(*), intent(in) :: name
    integer(c_int32_t), pointer, intent(in) :: array(:)
    integer(c_int32_t), pointer :: own(:)
    seen = view(name, SSSP_I32, storage_size(array) / 8)
    if (associated(array)) seen%size = size(array, kind=c_int64_t)
    if (seen%size == 0) return
    own(1:) => array
    seen%first = c_loc(own(1))
    if (seen%size > 1) then
      seen%is_packed = bytes_between(seen%first, c_loc(own(2))) == seen%bytes
    else if (is_contiguous(own)) then
      ! One element may yet be a component, which `borrowed` has to refuse.
      seen%is_packed = is_contiguous_to_c(own)
    end if
  end function

  type(view) function view_to_keep_i64(name, array) result(seen)
    character(*), intent(in) :: name
    integer(c_int64_t), pointer, intent(in) :: array(:)
    integer(c_int64_t), pointer :: own(:)
    seen = view(name, SSSP_I64, storage_size(array) / 8)
    if (associated(array)) seen%size = size(array, kind=c_int64_t)
    if (seen%size == 0) return
    own(1:) => array
    seen%first = c_loc(own(1))
    if (seen%size > 1) then
      seen%is_packed = bytes_between(seen%first, c_loc(own(2))) == seen%bytes
    else if (is_contiguous(own)) then
      ! One element may yet be a component, which `borrowed` has to refuse.
      seen%is_packed = is_contiguous_to_c(own)
    end if
  end function

  type(view) function view_to_keep_f32(name, array) result(seen)
    character(*), intent(in) :: name
    real(c_float), pointer, intent(in) :: array(:)
    real(c_float), pointer :: own(:)
    seen = view(name, SSSP_F32, storage_size(array) / 8)
    if (associated(array)) seen%size = size(array, kind=c_int64_t)
    if (seen%size == 0) return
    own(1:) => array
    seen%first = c_loc(own(1))
    if (seen%size > 1) then
      seen%is_packed = bytes_between(seen%first, c_loc(own(2))) == seen%bytes
    else if (is_contiguous(own)) then
      ! One element may yet be a component, which `borrowed` has to refuse.
      seen%is_packed = is_contiguous_to_c(own)
    end if
  end function

  type(view) function view_to_keep_f64(name, array) result(seen)
    character(*), intent(in) :: name
    real(c_double), pointer, intent(in) :: array(:)
    real(c_double), pointer :: own(:)
    seen = view(name, SSSP_F64, storage_size(array) / 8)
    if (associated(array)) seen%size = size(array, kind=c_int64_t)
    if (seen%size == 0) return
    own(1:) => array
    seen%first = c_loc(own(1))
    if (seen%size > 1) then
      seen%is_packed = bytes_between(seen%first, c_loc(own(2))) == seen%bytes
    else if (is_contiguous(own)) then
      ! One element may yet be a component, which `borrowed` has to refuse.
      seen%is_packed = is_contiguous_to_c(own)
    end if
  end function

  logical(c_bool) function is_contiguous_to_c_i32(array) result(holds) bind(C, name='')
    integer(c_int32_t), intent(in) :: array(..)
    holds = is_contiguous(array)
  end function

  logical(c_bool) function is_contiguous_to_c_i64(array) result(holds) bind(C, name='')
    integer(c_int64_t), intent(in) :: array(..)
    holds = is_contiguous(array)
  end function

  logical(c_bool) function is_contiguous_to_c_f32(array) result(holds) bind(C, name='')
    real(c_float), intent(in) :: array(..)
    holds = is_contiguous(array)
  end function

  logical(c_bool) function is_contiguous_to_c_f64(array) result(holds) bind(C, name='')
    real(c_double), intent(in) :: array(..)
    holds = is_contiguous(array)
  end function

  ! An array that the library keeps. C could take a stride, but for `roads%length` gfortran 12 gives
  ! the address of `roads`, and so of another component.
  type(sssp_array) function borrowed(lent, seen, needed) result(array)
    type(loans), intent(inout) :: lent
    type(view), intent(in) :: seen
    integer(c_int64_t), intent(in) :: needed
    array = sssp_array(seen%first, seen%type)
    call check_room(lent, seen, needed)
    if (.not. seen%is_packed) then
      call fail(lent, trim(seen%name)//' is not contiguous, and the library keeps it after '// &
                'the call; copy it to an array of its own')
    end if
  end function

  ! The address of `rows` elements for C to read, or of so many for each of `columns` sources.
  type(c_ptr) function input(lent, seen, rows, columns) result(address)
    type(loans), intent(inout) :: lent
    type(view), intent(in) :: seen
    integer(c_int64_t), intent(in) :: rows
    integer(c_int64_t), optional, intent(in) :: columns
    address = packed(lent, seen, rows, columns, is_written=.false.)
  end function

  ! The same, for C to write.
  type(c_ptr) function output(lent, seen, rows, columns) result(address)
    type(loans), intent(inout) :: lent
    type(view), intent(in) :: seen
    integer(c_int64_t), intent(in) :: rows
    integer(c_int64_t), optional, intent(in) :: columns
    address = packed(lent, seen, rows, columns, is_written=.true.)
  end function

  ! The address of all of an array of integers, in 64 bits, and their number.
  subroutine list_ids(lent, seen, address, count)
    type(loans), intent(inout) :: lent
    type(view), intent(in) :: seen
    type(c_ptr), intent(out) :: address
    integer(c_int64_t), intent(out) :: count
    integer(c_int32_t), pointer :: narrow(:)
    count = length_of(lent, seen)
    address = input(lent, seen, count)
    if (seen%type == SSSP_I64 .or. lent%status /= SSSP_OK) return
    call c_f_pointer(address, narrow, [count])
    address = new_copy(lent, seen, count * 8)
    if (lent%status == SSSP_OK) lent%copies%words(:count) = narrow
  end subroutine

  ! The size of an array that says how much is asked for.
  integer(c_int64_t) function length_of(lent, seen) result(length)
    type(loans), intent(inout) :: lent
    type(view), intent(in) :: seen
    length = max(seen%size, 0_c_int64_t)
    if (seen%size < 0) call check_room(lent, sized(seen), 1_c_int64_t)
  end function

  ! Makes an array of unknown size too short, where it would otherwise be taken on trust.
  type(view) function sized(seen)
    type(view), intent(in) :: seen
    sized = seen
    sized%size = max(seen%size, 0_c_int64_t)
  end function

  ! Copies back what C wrote, and frees the copies. Gives the status of the call.
  integer(c_int32_t) function settle(lent) result(status)
    type(loans), intent(inout) :: lent
    type(packed_copy), pointer :: copy
    do while (associated(lent%copies))
      copy => lent%copies
      lent%copies => copy%next
      call copy_elements(copy%original, c_loc(copy%words), copy%returned, is_back=.true.)
      deallocate (copy)
    end do
    status = lent%status
  end function

  ! The array itself if it is packed, and otherwise a copy. An output is copied in too, since C may
  ! leave some of it as it was. So is an empty array, because NULL can mean "all" or "none" to C.
  type(c_ptr) function packed(lent, seen, rows, columns, is_written) result(address)
    type(loans), intent(inout) :: lent
    type(view), intent(in) :: seen
    integer(c_int64_t), intent(in) :: rows
    integer(c_int64_t), optional, intent(in) :: columns
    logical, intent(in) :: is_written
    integer(c_int64_t) :: needed
    needed = rows
    if (present(columns)) needed = rows * columns
    call check_room(lent, seen, needed)
    if (needed > rows) call check_table(lent, seen, rows)
    address = seen%first
    if (seen%is_packed .and. seen%size /= 0) return
    address = new_copy(lent, seen, needed * seen%bytes)
    if (lent%status /= SSSP_OK) return
    call copy_elements(seen, address, needed, is_back=.false.)
    if (is_written) lent%copies%returned = needed
  end function

  ! Memory that lasts until the loans are settled. It is the first of `lent%copies`.
  type(c_ptr) function new_copy(lent, seen, bytes) result(address)
    type(loans), intent(inout) :: lent
    type(view), intent(in) :: seen
    integer(c_int64_t), intent(in) :: bytes
    type(packed_copy), pointer :: copy
    integer :: failure
    address = c_null_ptr
    if (lent%status /= SSSP_OK) return
    allocate (copy, stat=failure)
    if (failure == 0) then
      allocate (copy%words(bytes / 8 + 1), stat=failure)
      if (failure /= 0) deallocate (copy)
    end if
    if (failure /= 0) then
      call fail(lent, 'out of memory for a packed copy of '//seen%name)
      lent%status = SSSP_ERR_MEMORY
      return
    end if
    copy%original = seen
    copy%next => lent%copies
    lent%copies => copy
    address = c_loc(copy%words)
  end function

  ! Copies the first `count` elements of an array to `copy`, or back.
  subroutine copy_elements(seen, copy, count, is_back)
    type(view), intent(in) :: seen
    type(c_ptr), value :: copy
    integer(c_int64_t), intent(in) :: count
    logical, intent(in) :: is_back
    integer(c_int64_t) :: at(max_rank), i
    type(c_ptr) :: own, copied
    integer :: d
    at = 0
    do i = 0, count - 1
      own = shifted(seen%first, sum(at(:seen%rank) * seen%steps(:seen%rank)))
      copied = shifted(copy, i * seen%bytes)
      if (is_back) then
        call copy_bytes(own, copied, seen%bytes)
      else
        call copy_bytes(copied, own, seen%bytes)
      end if
      do d = 1, seen%rank
        at(d) = at(d) + 1
        if (at(d) < seen%extents(d)) exit
        at(d) = 0
      end do
    end do
  end subroutine

  subroutine check_room(lent, seen, needed)
    type(loans), intent(inout) :: lent
    type(view), intent(in) :: seen
    integer(c_int64_t), intent(in) :: needed
    if (seen%size < 0 .or. seen%size >= needed) return
    if (any(seen%extents < 0)) then
      call fail(lent, trim(seen%name)//' has no known size; pass a section with its bounds')
    else
      call fail(lent, &
        trim(seen%name)//' has '//trim(text_of(seen%size))//' elements, and needs '// &
                text_of(needed))
    end if
  end subroutine

  ! C has the `rows` entries of one source right after those of the last. So the array must be a
  ! plain list, or its leading dimensions must hold exactly one source's, as in field(x, y, source).
  subroutine check_table(lent, seen, rows)
    type(loans), intent(inout) :: lent
    type(view), intent(in) :: seen
    integer(c_int64_t), intent(in) :: rows
    integer :: d
    if (count(seen%extents /= 1) <= 1) return
    do d = 1, seen%rank
      if (product(seen%extents(:d)) == rows) return
    end do
    call fail(lent, trim(seen%name)//'(target, source) must have '//trim(text_of(rows))// &
              ' rows, and has '//trim(text_of(seen%extents(1)))//'; pass a section with that many')
  end subroutine

  ! Refuses an argument, unless the call has failed already.
  subroutine fail(lent, message)
    type(loans), intent(inout) :: lent
    character(*), intent(in) :: message
    if (lent%status /= SSSP_OK) return
    call sssp_set_last_error(in_c(message))
    lent%status = SSSP_ERR_ARGUMENT
  end subroutine

  ! A copy through a Fortran pointer of another type could be reordered with the host's own accesses.
  subroutine copy_bytes(to, from, bytes)
    type(c_ptr), value :: to, from
    integer(c_int64_t), intent(in) :: bytes
    interface
      type(c_ptr) function memcpy(to, from, bytes) bind(C)
        import
        type(c_ptr), value :: to, from
        integer(c_size_t), value :: bytes
      end function
    end interface
    to = memcpy(to, from, int(bytes, c_size_t))
  end subroutine

  type(c_ptr) function shifted(address, bytes)
    type(c_ptr), value :: address
    integer(c_int64_t), intent(in) :: bytes
    shifted = transfer(transfer(address, 0_c_intptr_t) + int(bytes, c_intptr_t), address)
  end function

  integer(c_int64_t) function bytes_between(first, second) result(bytes)
    type(c_ptr), value :: first, second
    bytes = transfer(second, 0_c_intptr_t) - transfer(first, 0_c_intptr_t)
  end function

end module
