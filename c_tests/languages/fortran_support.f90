! The checks of the Fortran tests, and the graph that they share.
module fortran_support
  use sssp
  implicit none
  integer, parameter :: long = c_int64_t
  integer(long), target :: offsets(5) = [1, 3, 4, 5, 5]
  integer, target :: targets(4) = [2, 3, 3, 4], weights(4) = [1, 5, 2, 4]
  integer, parameter :: from_first(4) = [0, 1, 3, 7]
  type(c_ptr) :: graph

contains

  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) error stop what//' failed; the last error is: '//sssp_string(sssp_last_error())
  end subroutine

  subroutine ok(status)
    integer, intent(in) :: status
    call expect(status == SSSP_OK, 'a call')
  end subroutine

  subroutine refused(status, words)
    integer, intent(in) :: status
    character(*), intent(in) :: words
    call expect(status == SSSP_ERR_ARGUMENT, 'refusing, with '//words)
    call expect(index(sssp_string(sssp_last_error()), words) > 0, 'saying '//words)
  end subroutine

end module
