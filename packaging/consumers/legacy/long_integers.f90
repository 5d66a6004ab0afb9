program long_integers
  use faddeyeva, only: voigt_array
  implicit none
  double precision :: v, l
  integer :: stat
  if (bit_size(stat) /= 64) error stop 'the default integer is not long'
  call voigt_array(1d0, 1d0, v, l, 13, stat)
  print '(2f16.12)', v, l
end program long_integers
