! The generics take type and size from each array, refuse what does not fit, and leave it untouched.
module generic_checks
  use fortran_support
  implicit none

contains

  subroutine graphs_take_their_arrays()
    type(c_ptr) :: other
    integer :: hops(4)
    call ok(sssp_graph_from_csr(offsets, targets, other))
    call ok(sssp_distances(other, 1, hops))
    call expect(all(hops == [0, 1, 1, 2]), 'no weights')
    call sssp_graph_free(other)
    call refused(sssp_graph_from_csr(offsets, targets, weights(:3), other), &
                 'weights has 3 elements, and needs 4')
    call refused(sssp_graph_from_csr(offsets(:0), targets, other), 'offsets has 0')
    call expect(.not. c_associated(other), 'clearing the handle')
  end subroutine

  subroutine a_mismatch_is_refused()
    real :: single(4)
    integer(long) :: wide(4)
    integer :: few(3), one
    single = -1
    call refused(sssp_distances(graph, 1_long, single, SSSP_F64), &
                 'distance_type is SSSP_F64, and the array is of SSSP_F32')
    call refused(sssp_rho(graph, 1_long, 2_long, single(1), SSSP_I32), 'SSSP_I32')
    call expect(all(single < 0), 'leaving the array alone')
    call refused(sssp_delta(graph, 1_long, 1d0, wide, SSSP_U32), 'SSSP_U32')
    call refused(sssp_dijkstra(graph, 1_long, wide, 99), '99')
    call refused(sssp_bellman_ford(graph, 1_long, few, SSSP_I32), 'has 3 elements, and needs 4')
    call refused(sssp_distances(graph, 1, few(:0)), 'has 0 elements')
    call refused(sssp_distances(graph, 1, one), 'has 1 elements')
    call refused(sssp_distances(c_null_ptr, 1, wide), 'graph is NULL')
    call ok(sssp_shi_spencer(graph, 1_long, 2_long, wide, SSSP_U64))
    call expect(all(wide == from_first), 'unsigned distances')
  end subroutine

  subroutine into_assumed_size(distances)
    real(c_double) :: distances(*)
    call ok(sssp_distances(graph, 1_long, distances, SSSP_F64))
  end subroutine

  subroutine any_shape_of_array_is_filled()
    real(c_double) :: matrix(4, 4), square(2, 2)
    matrix = -1
    call ok(sssp_distances(graph, 1, matrix(2, :)))
    call expect(all(nint(matrix(2, :)) == from_first) .and. count(matrix < 0) == 12, 'a row')
    call ok(sssp_distances(graph, 1_long, matrix(1, 3), SSSP_F64))
    call into_assumed_size(matrix(:, 4))
    call ok(sssp_radius(graph, 1_long, 2_long, square))
    call expect(all(nint([matrix(:, 3:4), square]) == [from_first, from_first, from_first]), 'shapes')
  end subroutine

  subroutine queries_take_arrays()
    integer :: distances(4), table(3, 2)
    integer(long) :: parents(4), nearest(2, 4) = 0, ends(4) = [4, 0, 3, 0]
    integer(long), allocatable :: path(:)
    call ok(sssp_solve(graph, [1_long], distances, parents, cutoff=3))
    call expect(all(distances == [0, 1, 3, huge(0)]), 'a cutoff')
    call ok(sssp_path_to(graph, parents, 3_long, path))
    call expect(size(path) == 3 .and. all(path == [1, 2, 3]), 'a path')
    call ok(sssp_path_to(graph, parents, 4_long, path))
    call expect(size(path) == 0, 'no path')
    call refused(sssp_path_to(graph, parents(:2), 1_long, path), 'parents has 2')
    call ok(sssp_solve(graph, [1_long, 3_long], distances, nearest_sources=nearest(1, :)))
    call expect(all(nearest(1, :) == [1, 1, 3, 3]), 'nearest sources')

    call ok(sssp_solve(graph, [1_long, 2_long], table(:2, :), targets=ends(::2), batch=SSSP_BATCH_AUTO))
    call expect(all([table(:2, :)] == [7, 3, 6, 2]), 'a table')
    call refused(sssp_solve(graph, [1_long, 2_long], table, batch=SSSP_BATCH_AUTO), 'needs 8')
    call refused(sssp_solve(graph, [1_long], distances, parent_arcs=parents(:3)), 'parent_arcs has 3')
  end subroutine

  subroutine pairs_and_routes_take_arrays()
    type(c_ptr) :: prepared
    integer(long), allocatable :: vertices(:), arcs(:)
    real(c_double) :: distance
    integer :: distances(2)
    call ok(sssp_graph_prepare_routes(graph, prepared=prepared))
    call ok(sssp_pairs(prepared, [1_long, 2_long], [4_long, 3_long], distances))
    call expect(all(distances == [7, 2]), 'pairs')
    call refused(sssp_pairs(graph, [1_long, 2_long], [4_long], distances), 'targets has 1')
    call refused(sssp_pairs(graph, [1_long], [4_long], distances(:0)), 'distances has 0')
    call ok(sssp_route(prepared, 1, 4, distance, vertices, arcs))
    call expect(nint(distance) == 7 .and. size(vertices) == 4 .and. size(arcs) == 3, 'a route')
    call expect(all(vertices == [1, 2, 3, 4]) .and. all(arcs == [1, 3, 4]), 'its ids')
    call ok(sssp_route(graph, 4_long, 1_long, distances(1), arcs=arcs))
    call expect(allocated(arcs), 'the arcs of no route')
    call expect(distances(1) == huge(0) .and. size(arcs) == 0, 'no route')
    call ok(sssp_route(graph, 2, 4, distances(1)))
    call expect(distances(1) == 6, 'one distance')
    call sssp_graph_free(prepared)
  end subroutine

  subroutine k_routes_fill_arrays()
    type(sssp_route_ids) :: routes(3)
    real(c_double) :: lengths(2, 3)
    integer :: count, whole(1)
    lengths = -1
    call ok(sssp_k_routes(graph, 1, 4, lengths(1, :), count, routes))
    call expect(count == 2 .and. all(nint(lengths) == reshape([7, -1, 9, -1, -1, -1], [2, 3])), 'two routes')
    call expect(all(routes(2)%vertices == [1, 3, 4]) .and. all(routes(2)%arcs == [2, 4]), 'the second')
    call ok(sssp_k_routes(graph, 2, 2, whole, count, routes))
    call expect(count == 1 .and. whole(1) == 0 .and. size(routes(1)%arcs) == 0, 'a route of one vertex')
    call ok(sssp_k_routes(graph, 4, 1, whole, count))
    call expect(count == 0, 'no route')
    call refused(sssp_k_routes(graph, 1, 4, lengths(1, :), count, routes(:2)), 'fewer elements')
  end subroutine

  subroutine demand_is_loaded()
    real(c_double) :: trips(3, 2), flows(2, 4), through(4), unrouted
    trips = reshape([1, 2, 4, 8, 16, 32], [3, 2])
    flows = -1
    call ok(sssp_flows(graph, [1, 2], [1, 3, 4], trips, flows(1, :), unrouted=unrouted))
    call expect(all(nint(flows(1, :)) == [6, 0, 54, 36]) .and. nint(unrouted) == 8, 'a matrix')
    call expect(all(nint(flows(2, :)) == -1), 'the cells between')
    call ok(sssp_flows(graph, [1_long, 2_long, 3_long], vertex_flows=through, ties=SSSP_TIES_SPLIT))
    call expect(all(nint(through) == [0, 2, 2, 0]), 'betweenness')
    call ok(sssp_flows(graph, [1, 2], [4, 4], trips(2, :), vertex_flows=through, paired=.true., cutoff=6d0))
    call expect(all(nint(through) == [0, 0, 16, 0]), 'pairs')
    call ok(sssp_flows(graph, [1], targets(:0), vertex_flows=through))
    call expect(all(nint(through) == 0), 'no targets')
    call refused(sssp_flows(graph, [1, 3, 4], [1, 2], trips), 'must have 2 rows')
    call refused(sssp_flows(graph, [1, 2], [1, 3, 4], trips(:, 1)), 'amounts has 3')
    call refused(sssp_flows(graph, [1], arc_flows=through(:3)), 'arc_flows has 3')
  end subroutine

  subroutine a_graph_takes_its_transpose_and_is_saved()
    integer(long), target :: in_offsets(5) = [1, 1, 2, 4, 5]
    integer, target :: tails(4) = [1, 1, 2, 3]
    type(sssp_statistics), target :: counts
    type(c_ptr) :: both, opened
    character(1000) :: path
    integer :: distances(4), unit
    call refused(sssp_graph_from_csr_with_transpose(offsets, targets, weights, in_offsets, tails, &
                                                    weights(:3), both), 'weights has 3')
    call ok(sssp_graph_from_csr_with_transpose(offsets, targets, weights, in_offsets, tails, weights, both))
    call get_environment_variable('TMPDIR', path)
    if (path == '') path = '.'
    path = trim(path)//'/fortran_generics.sssp'
    call ok(sssp_graph_save(both, path))
    call ok(sssp_graph_from_file(path, sssp_read_options(index_base=1), graph=opened))
    open (newunit=unit, file=path)
    close (unit, status='delete')
    call ok(sssp_distances(opened, 1, distances, options=sssp_options(statistics=c_loc(counts))))
    call expect(all(distances == from_first), 'a saved graph')
    call expect(len(sssp_string(counts%method)) > 0, 'the method')
    call sssp_graph_free(opened)
    call sssp_graph_free(both)
  end subroutine

  subroutine weights_change()
    integer, target :: minutes(4), tolls(4) = [9, 1, 9, 1]
    integer(long) :: order(4), vertices(3), count
    integer :: distances(4)
    type(c_ptr) :: roads, other
    minutes = weights
    call ok(sssp_graph_from_csr(offsets, targets, minutes, roads, closed_at_max=.true.))
    call ok(sssp_graph_with_weights(roads, tolls, other))
    minutes(1) = huge(0)
    call ok(sssp_graph_update_weights(roads, minutes, [1_long]))
    call ok(sssp_graph_update_weights(roads, minutes, order(:0)))
    call ok(sssp_distances(roads, 1, distances))
    call expect(all(distances == [0, huge(0), 5, 9]), 'a closed arc')
    call refused(sssp_graph_update_weights(roads, minutes, [0_long]), 'count from 1')
    call refused(sssp_graph_update_weights(roads, minutes(:3)), 'weights has 3')
    call sssp_graph_free(roads)
    call ok(sssp_distances(other, 1, distances))
    call expect(all(distances == [0, 9, 1, 2]), 'a second graph')

    call ok(sssp_graph_update_weights(other, weights))
    call ok(sssp_solve(other, [1_long], distances, targets=[4_long, 3_long], nearest_targets=1, &
                       potentials=[3, 2, 0, 0], order=order, vertices=vertices, count=count))
    call expect(count == 3 .and. all(distances(:3) == [0, 1, 3]) .and. all(order(:3) == vertices), 'potentials')
    call refused(sssp_solve(other, [1_long], distances, potentials=[0]), 'potentials has 1')

    call ok(sssp_graph_prepare_topology(other, prepared=roads))
    call sssp_graph_free(other)
    call ok(sssp_graph_update_weights(roads, minutes, [1_long]))
    call ok(sssp_distances(roads, 1, distances))
    call expect(all(distances == [0, huge(0), 5, 9]), 'a prepared graph takes new weights')
    call sssp_graph_free(roads)
  end subroutine

  subroutine files_count_from_one()
    character(40) :: path = 'samples/island.csv'
    character(:), allocatable :: name
    type(c_ptr) :: island, file
    type(sssp_graph_info) :: info
    real(c_double), allocatable :: distances(:)
    integer(long) :: harbour
    call ok(sssp_graph_from_file(trim(path)//c_null_char, graph=island))
    call sssp_graph_free(island)
    call ok(sssp_graph_from_file(path, sssp_read_options(index_base=1), graph=island, file=file))
    call ok(sssp_graph_describe(island, info))
    allocate (distances(info%num_vertices))
    call ok(sssp_file_find_vertex(file, 'Harbour', harbour))
    call ok(sssp_distances(island, harbour, distances))
    call ok(sssp_file_name_of(file, minloc(distances, 1, kind=long), name))
    call expect(name == 'Harbour' .and. len(name) == 7, 'a name')
    call sssp_graph_free(island)
    call sssp_file_free(file)
  end subroutine

  subroutine what_may_be_null_may_be_left_out()
    real, target :: keys(3) = [3, 1, 2]
    integer, target :: distances(4) = from_first
    integer(long), target :: source = 1
    integer(long) :: count
    integer :: ids(3)
    type(c_ptr) :: queue
    type(sssp_context_info) :: info
    call ok(sssp_context_describe(info=info))
    call expect(info%threads > 0, 'the default context')
    call ok(sssp_verify(graph, sssp_query(distance_type=SSSP_I32, sources=c_loc(source), num_sources=1), &
                        sssp_output(distances=c_loc(distances)), 0d0))
    call ok(sssp_labpq_create(SSSP_LABPQ_TREE, keys, queue))
    call ok(sssp_labpq_set_values(queue))
    call ok(sssp_labpq_grow(queue, 3_long, c_loc(keys)))
    call ok(sssp_labpq_update_batch(queue, [0, 1, 2], 3_long))
    call ok(sssp_labpq_extract(queue, c_loc(keys(2)), ids, 3_long, count))
    call expect(count == 1 .and. ids(1) == 1, 'a threshold')
    call ok(sssp_labpq_extract(queue, ids=ids(2), capacity=2_long, count=count))
    call expect(count == 2 .and. sum(ids) == 3, 'no threshold')
    call sssp_labpq_free(queue)
  end subroutine

end module

program fortran_generics
  use generic_checks
  implicit none
  call ok(sssp_graph_from_csr(offsets, targets, weights, graph))
  call graphs_take_their_arrays()
  call a_mismatch_is_refused()
  call any_shape_of_array_is_filled()
  call queries_take_arrays()
  call pairs_and_routes_take_arrays()
  call k_routes_fill_arrays()
  call demand_is_loaded()
  call a_graph_takes_its_transpose_and_is_saved()
  call weights_change()
  call files_count_from_one()
  call what_may_be_null_may_be_left_out()
  call sssp_graph_free(graph)
end program
