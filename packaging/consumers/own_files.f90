! A host that writes a spectrum to a file and reads it back, and then prints w(1 + i). usage: own_files THREADS
program own_files
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use faddeyeva, only: add_lines, faddeyeva_line, voigt_array
  implicit none
  ! Enough work for the sum to start its threads.
  integer, parameter :: m = 3000, n = 400000
  real(dp), allocatable :: grid(:), spectrum(:), copy(:)
  real(dp) :: v, l
  character(8) :: argument
  integer :: j, threads, unit

  call get_command_argument(1, argument)
  read (argument, *) threads
  grid = [(0.00075_dp * j, j = 1, n)]
  allocate (spectrum(n), copy(n), source=0.0_dp)

  open (newunit=unit, file='spectrum.bin', form='unformatted', asynchronous='yes', status='replace')
  call add_lines([(faddeyeva_line(0.1_dp * j, 1, 0.001_dp, 0.007_dp), j = 1, m)], grid, 25.0_dp, spectrum, 6, threads)
  write (unit) spectrum
  close (unit)
  open (newunit=unit, file='spectrum.bin', form='unformatted', status='old')
  read (unit) copy
  close (unit, status='delete')
  if (any(copy /= spectrum .or. copy <= 0)) error stop 'the file does not hold the spectrum'

  call voigt_array(1.0_dp, 1.0_dp, v, l)
  print '(2f16.12)', v, l
end program own_files
