! A Fortran code hands over its 1-based arrays as they are.
program one_based
  use sssp
  implicit none
  integer, target :: offsets(5) = [1, 3, 4, 5, 5], targets(4) = [2, 3, 3, 4]
  real(c_double), target :: weights(4) = [1.5d0, 5d0, 2d0, 0.25d0]
  real(c_double) :: distances(4)
  type(c_ptr) :: graph

  call check(sssp_graph_from_csr(offsets, targets, weights, graph))
  call check(sssp_distances(graph, 1, distances))
  call sssp_graph_free(graph)

  print '(4f6.2)', distances
  if (any(abs(distances - [0d0, 1.5d0, 3.5d0, 3.75d0]) > 0)) error stop 'wrong distances'

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= SSSP_OK) error stop sssp_string(sssp_last_error())
  end subroutine

end program
