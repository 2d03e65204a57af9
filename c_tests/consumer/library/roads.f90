module roads
  use sssp
  implicit none
  private
  public :: open_roads
  integer, target :: offsets(4) = [1, 3, 4, 4], targets(3) = [2, 3, 3], lengths(3) = [4, 9, 3]

contains

  type(c_ptr) function open_roads() result(graph)
    if (sssp_graph_from_csr(offsets, targets, lengths, graph) /= SSSP_OK) error stop 'no graph'
  end function

end module
