program third
  use roads
  use sssp
  implicit none
  type(c_ptr) :: graph
  integer :: distances(3)
  graph = open_roads()
  if (sssp_distances(graph, 1, distances) /= SSSP_OK) error stop sssp_string(sssp_last_error())
  if (any(distances /= [0, 4, 7])) error stop 'wrong distances'
  call sssp_graph_free(graph)
end program
