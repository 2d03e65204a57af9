! However an array lies in memory, it is read and written in its own cells or it is refused.
! Most are passed by an `associate` name or a pointer, for which gfortran 12 packs nothing itself.
module array_checks
  use fortran_support
  implicit none

  type place
    integer :: x = -1, d = -1
    integer(long) :: id = -1
  end type

  integer(long), allocatable :: unallocated(:)

contains

  ! Made here, so that the compiler cannot tell at the call that they point to components.
  subroutine point_into(places, distances, ids)
    type(place), target :: places(:)
    integer, pointer, intent(out) :: distances(:)
    integer(long), pointer, intent(out) :: ids(:)
    distances => places%d
    ids => places%id
  end subroutine

  subroutine each_search_fills_a_row()
    integer :: rows(2, 5), search
    do search = 1, 7
      rows = -1
      associate (row => rows(1, :))
        if (search == 1) call ok(sssp_distances(graph, 1, row))
        if (search == 2) call ok(sssp_bellman_ford(graph, 1_long, row))
        if (search == 3) call ok(sssp_dijkstra(graph, 1_long, row, SSSP_U32))
        if (search == 4) call ok(sssp_rho(graph, 1_long, 2_long, row))
        if (search == 5) call ok(sssp_delta_star(graph, 1_long, 2d0, row))
        if (search == 6) call ok(sssp_custom(graph, 1_long, sssp_policy(threshold=c_funloc(everything)), row))
        if (search == 7) call ok(sssp_solve(graph, [1_long], row))
      end associate
      call expect(all(rows(1, :) == [from_first, -1]) .and. all(rows(2, :) == -1), 'a row')
    end do
  end subroutine

  real(c_double) function everything(data, queue) bind(C)
    type(c_ptr), value :: data, queue
    everything = merge(0d0, huge(0d0), c_associated(data, queue))
  end function

  subroutine any_strides_are_followed()
    real(c_double), allocatable :: box(:, :, :)
    integer :: line(6), deep(2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 4)
    line = -1
    associate (backwards => line(5:2:-1))
      call ok(sssp_distances(graph, 1, backwards))
    end associate
    call expect(all(line == [-1, 7, 3, 1, 0, -1]), 'a negative stride')
    allocate (box(0:2, -1:1, 2), source=-1d0)
    associate (corners => box(::2, 1:-1:-2, 2:))
      call ok(sssp_distances(graph, 1, corners))
    end associate
    call expect(all(nint([box(::2, 1:-1:-2, 2)]) == from_first) .and. count(box < 0) == 14, 'three dimensions')
    box = -1
    call ok(sssp_distances(graph, 1, box))
    call expect(all(nint([box(:, -1, 1), box(0, 0, 1)]) == from_first) .and. count(box < 0) == 14, 'other bounds')
    deep = -1
    call ok(sssp_distances(graph, 1, deep(2:, :, :, :, :, :, :, :, :, :, :, :, :, :, :)))
    call expect(all(pack(deep, deep >= 0) == from_first) .and. all(pack(deep, .true.) == [-1, 0, -1, 1, -1, 3, -1, 7]), 'rank 15')
  end subroutine

  subroutine components_keep_their_neighbours()
    type(place), target :: places(4)
    integer, pointer :: distances(:)
    integer(long), pointer :: ids(:)
    integer(long), allocatable :: path(:)
    integer :: table(4, 4)
    call ok(sssp_distances(graph, 1, places%d))
    call expect(all(places%d == from_first) .and. all(places%x == -1), 'a component')
    places = place()
    associate (column => places%d)
      call ok(sssp_distances(graph, 1, column))
    end associate
    call expect(all(places%d == from_first) .and. all(places%x == -1), 'its name')
    places = place()
    call point_into(places, distances, ids)
    call ok(sssp_solve(graph, [1_long], distances, ids))
    call expect(all(places%d == from_first) .and. all(places%id == [1, 1, 2, 3]), 'pointers')
    call ok(sssp_solve(graph, ids, table, batch=SSSP_BATCH_AUTO))
    call expect(all(table(4, :) == [7, 7, 6, 4]), 'sources by a pointer')
    call ok(sssp_path_to(graph, ids, 4_long, path))
    call expect(all(path == [1, 2, 3, 4]), 'a path by a pointer')
    call ok(sssp_pairs(graph, places%id, [4_long, 3_long, 4_long, 4_long], distances))
    call expect(all(places%d == [7, 3, 6, 4]) .and. all(places%x == -1), 'pairs into a pointer')
  end subroutine

  subroutine every_array_of_a_query_may_be_a_row()
    integer(long) :: ids(8, 4), count
    integer :: numbers(3, 4)
    ids = -7
    numbers = -7
    ids(1, :2) = [1, 3]
    ids(2, :2) = [2, 4]
    numbers(2, :) = [3, 2, 0, 0]
    associate (sources => ids(1, :2), targets => ids(2, :2), parents => ids(3, :), arcs => ids(4, :), &
               nearest => ids(5, :), order => ids(6, :), vertices => ids(7, :), &
               distances => numbers(1, :), potentials => numbers(2, :))
      call ok(sssp_solve(graph, sources, distances, parents, arcs, nearest, targets, potentials=potentials, &
                         order=order, vertices=vertices, count=count))
      call expect(count == 4 .and. all(vertices == [1, 2, 3, 4]) .and. all(distances == [0, 1, 0, 4]), 'distances')
      call expect(all(parents == [1, 1, 3, 3]) .and. all(arcs(2::2) == [1, 4]), 'parents')
      call expect(all(nearest == [1, 1, 3, 3]) .and. sum(order) == 10, 'sources and order')
      distances = -7
      call ok(sssp_solve(graph, [3_long], distances, vertices=vertices, count=count))
      call expect(all(distances == [0, 4, -7, -7]), 'leaving the rest of a sparse answer')
      call refused(sssp_solve(graph, [9_long], distances), '9')
      call refused(sssp_solve(graph, sources, distances, parents(:3)), 'parents has 3')
      call expect(all(distances == [0, 4, -7, -7]), 'leaving a refused row')
    end associate
    call expect(all(ids(8, :) == -7) .and. all(numbers(3, :) == -7), 'the rows between')
  end subroutine

  subroutine other_calls_take_rows()
    integer, target :: minutes(4), keys(3) = [3, 1, 2]
    integer :: ends(3, 2), found(2, 4), count
    integer(long) :: changed(2, 2), taken
    real(c_double) :: trips(3, 2), flows(3, 4)
    type(c_ptr) :: roads, queue
    ends = reshape([1, 3, 0, 2, 4, 0], [3, 2])
    trips = reshape([1, 2, 99, 4, 8, 99], [3, 2])
    flows = -1
    associate (from => ends(1, :), to => ends(2, :), amounts => trips(:2, :), arcs => flows(1, :), through => flows(2, :))
      call ok(sssp_flows(graph, from, to, amounts, arcs, through))
    end associate
    call expect(all(nint([transpose(flows)]) == [3, 0, 15, 10, 0, 3, 10, 0, -1, -1, -1, -1]), 'flows')
    found = -1
    associate (lengths => found(1, 4:1:-1))
      call ok(sssp_k_routes(graph, 1, 4, lengths, count))
    end associate
    call expect(all([found] == [-1, -1, -1, -1, 9, -1, 7, -1]), 'k routes')

    minutes = weights
    call ok(sssp_graph_from_csr(offsets, targets, minutes, roads))
    minutes(4) = 1
    changed = reshape([1, 99, 4, 99], [2, 2])
    associate (arcs => changed(1, :))
      call ok(sssp_graph_update_weights(roads, minutes, arcs))
    end associate
    call ok(sssp_distances(roads, 1, found(1, :)))
    call expect(found(1, 4) == 4, 'an update')
    call sssp_graph_free(roads)

    call ok(sssp_labpq_create(SSSP_LABPQ_TREE, keys, queue))
    call ok(sssp_labpq_update_batch(queue, [0, 1, 2], 3_long))
    found = -1
    call expect(sssp_labpq_extract(queue, ids=found(:, 1), capacity=3_long, count=taken) == SSSP_ERR_BUFFER, 'a false capacity')
    associate (ids => found(1, :))
      call ok(sssp_labpq_extract(queue, ids=ids, capacity=9_long, count=taken))
    end associate
    call expect(taken == 3 .and. sum(found(1, :3)) == 3 .and. all(found(2, :) == -1), 'extracting')
    call sssp_labpq_free(queue)
  end subroutine

  subroutine what_is_kept_must_be_contiguous()
    integer(long), target :: starts(2, 5)
    integer, target :: rows(2, 4)
    type(place), target :: places(4)
    integer, pointer :: component(:), nowhere(:)
    integer(long), pointer :: ids(:)
    type(c_ptr) :: made
    starts(1, :) = offsets
    rows(1, :) = targets
    associate (row => rows(1, :), first => starts(1, :), backwards => weights(4:1:-1), column => places%d)
      call refused(sssp_graph_from_csr(first, targets, made), 'offsets is not contiguous')
      call refused(sssp_graph_from_csr(offsets, row, weights, made), 'targets is not contiguous')
      call refused(sssp_graph_from_csr(offsets, targets, backwards, made), 'weights is not contiguous')
      call refused(sssp_graph_from_csr(offsets, targets, column, made), 'weights is not contiguous')
      call refused(sssp_graph_from_csr_with_transpose(offsets, targets, weights, offsets, row, weights, made), &
                   'in_tails is not contiguous')
      call refused(sssp_graph_with_weights(graph, row, made), 'weights is not contiguous')
      call refused(sssp_graph_update_weights(graph, row), 'weights is not contiguous')
      call refused(sssp_labpq_create(SSSP_LABPQ_TREE, row, made), 'keys is not contiguous')
      call refused(sssp_graph_from_csr(sssp_csr(num_vertices=4, num_edges=4, index_base=1, offsets=sssp_array_of(offsets), &
                                                targets=sssp_array_of(row)), graph=made), 'needs a contiguous one')
    end associate
    call point_into(places, component, ids)
    call refused(sssp_graph_with_weights(graph, component, made), 'not contiguous')
    call refused(sssp_graph_with_weights(graph, places%d, made), 'not contiguous')
    call refused(sssp_labpq_create(SSSP_LABPQ_TREE, places(:1)%d, made), 'not contiguous')
    nullify (nowhere)
    call refused(sssp_graph_with_weights(graph, nowhere, made), 'weights has 0 elements')
    call ok(sssp_labpq_create(SSSP_LABPQ_TREE, rows(1, :1), made))
    call sssp_labpq_free(made)
    component(0:) => weights(4:)
    call ok(sssp_labpq_create(SSSP_LABPQ_TREE, component, made))
    call expect(lbound(component, 1) == 0, 'leaving the bounds alone')
    call sssp_labpq_free(made)
  end subroutine

  integer function table_into(table)
    integer :: table(..)
    table_into = sssp_solve(graph, [1_long, 2_long], table, batch=SSSP_BATCH_AUTO)
  end function

  integer function table_of_assumed_size(table, rows)
    integer, intent(in) :: rows
    integer :: table(rows, *)
    table_of_assumed_size = sssp_solve(graph, [1_long, 2_long], table, batch=SSSP_BATCH_AUTO)
  end function

  subroutine a_table_has_a_column_for_each_source()
    integer, parameter :: both(8) = [from_first, huge(0), 0, 2, 6]
    integer :: padded(5, 4), turned(2, 4), wide(4, 3), field(2, 2, 2), list(9), upright(1, 8)
    integer(long) :: parents(5, 2)
    padded = -1
    call refused(table_into(padded), 'distances(target, source) must have 4 rows, and has 5')
    call refused(table_of_assumed_size(padded, 5), 'must have 4 rows')
    call refused(table_into(turned), 'must have 4 rows, and has 2')
    call refused(sssp_solve(graph, [1_long, 2_long], wide, parents, batch=SSSP_BATCH_AUTO), 'parents(target, source)')
    call expect(all(padded == -1), 'leaving a refused table')
    call ok(table_into(padded(:4, :)))
    call expect(all([padded(:4, :2)] == both) .and. count(padded == -1) == 12, 'a section of a table')
    call ok(table_into(field))
    call ok(table_into(list))
    call ok(table_into(upright))
    call ok(table_of_assumed_size(wide, 4))
    call expect(all([field, list(:8), upright, wide(:, :2)] == [both, both, both, both]), 'other shapes')
    call ok(sssp_solve(graph, [2_long], padded, batch=SSSP_BATCH_AUTO))
    call expect(all(padded(:, 1) == [both(5:), -1]), 'one source in a padded table')
  end subroutine

  subroutine sizes_of_none_and_unknown(unknown, none)
    integer(long) :: unknown(*)
    integer, intent(in) :: none
    integer(long), target :: first(1) = 1
    integer :: distances(4)
    type(c_ptr) :: empty
    call ok(sssp_pairs(graph, unknown(:0), unknown(:0), distances(:0)))
    call ok(sssp_pairs(graph, unknown(:none - 1), unknown(2:none), distances(2:none)))
    call refused(sssp_pairs(graph, [1_long], [2_long], distances(2:none)), 'distances has')
    call refused(sssp_graph_with_weights(graph, weights(2:none), empty), 'weights has 0')
    call ok(sssp_solve(graph, [1_long], distances, targets=unknown(:none)))
    call expect(all(distances == from_first), 'no targets')
    call refused(sssp_solve(graph, unknown, distances), 'sources has no known size')
    call ok(sssp_graph_from_csr(first, targets(:0), weights(:0), empty))
    call sssp_graph_free(empty)
  end subroutine

  subroutine pass_on(ids, table, fixed, unsized, numbers, count, cutoff, reals, one, routes, path, options)
    integer(long), optional :: ids(:), table(:, :), fixed(4), unsized(*), count
    integer, optional :: numbers(:), cutoff
    real(c_double), optional :: reals(:), one
    type(sssp_route_ids), optional :: routes(:)
    integer(long), allocatable, optional :: path(:)
    type(sssp_options), optional :: options
    integer :: distances(4), found
    real(c_double) :: through(4)
    call ok(sssp_solve(graph, [1_long], distances, table, fixed, unsized, ids, cutoff, options=options, &
                       potentials=numbers, order=unallocated, vertices=ids, count=count))
    call expect(all(distances == from_first), 'a query with nothing present')
    call ok(sssp_solve(graph, [2_long], distances, parents=ids))
    call ok(sssp_distances(graph, 1, distances, cutoff, options))
    call ok(sssp_graph_update_weights(graph, weights, ids, options))
    call ok(sssp_flows(graph, [1], numbers, reals, reals, through, one, cutoff=one, options=options))
    call expect(all(nint(through) == [0, 2, 1, 0]), 'flows with nothing present')
    call ok(sssp_k_routes(graph, 1, 4, distances, found, routes, options))
    call ok(sssp_route(graph, 2, 4, distances(3), path, options=options))
    call expect(found == 2 .and. all(distances(:3) == [7, 9, 6]), 'routes with nothing present')
  end subroutine

end module

program fortran_arrays
  use array_checks
  implicit none
  call ok(sssp_graph_from_csr(offsets, targets, weights, graph))
  call each_search_fills_a_row()
  call any_strides_are_followed()
  call components_keep_their_neighbours()
  call every_array_of_a_query_may_be_a_row()
  call other_calls_take_rows()
  call what_is_kept_must_be_contiguous()
  call a_table_has_a_column_for_each_source()
  call sizes_of_none_and_unknown([1_long], 0)
  call pass_on()
  call sssp_graph_free(graph)
end program
