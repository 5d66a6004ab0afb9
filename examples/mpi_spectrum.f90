! The cross-section of carbon monoxide at 1 atm, with the grid split over MPI ranks.
!
! A sum does not depend on the rest of the grid, so any split gives the same bits. The table has
! 17 digits to show it.
program mpi_spectrum
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use mpi_f08
  use air, only: cutoff, line_in_air, make_grid
  use carbon_monoxide, only: fundamental_band
  use faddeyeva, only: add_lines, faddeyeva_line
  implicit none

  type(faddeyeva_line), allocatable :: lines(:)
  real(dp), allocatable :: grid(:), share(:), whole(:)
  integer, allocatable :: counts(:), starts(:)
  integer :: rank, ranks, j

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)

  ! Every rank holds all the lines. Those beyond the cutoff from its share cost it next to nothing.
  allocate (lines, source=line_in_air(fundamental_band(), 1.0_dp))
  call make_grid(lines, grid)
  allocate (counts(0:ranks - 1), starts(0:ranks - 1))
  do j = 0, ranks - 1
    counts(j) = (size(grid) + j) / ranks
    starts(j) = sum(counts(:j - 1))
  end do

  allocate (share(counts(rank)), whole(merge(size(grid), 0, rank == 0)), source=0.0_dp)
  call add_lines(lines, grid(starts(rank) + 1:starts(rank) + counts(rank)), cutoff, share, sdgts=6, &
    grid_is_checked=.true.)
  call MPI_Gatherv(share, size(share), MPI_DOUBLE_PRECISION, whole, counts, starts, MPI_DOUBLE_PRECISION, 0, MPI_COMM_WORLD)

  if (rank == 0) then
    print '(a, i0)', '# ranks: ', ranks
    print '(f11.3, es25.16e3)', (grid(j), whole(j), j = 1, size(grid))
  end if
  call MPI_Finalize()
end program mpi_spectrum
