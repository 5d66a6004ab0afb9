! The Fortran contestants: the drop-in called on a whole array, and once for each point.

subroutine whole_array(n, z, sdgts, w) bind(c)
  use, intrinsic :: iso_c_binding, only: c_double, c_int, c_size_t
  use Faddeyeva_v2_mod_rk, only: Faddeyeva_v2_rk
  implicit none
  integer(c_size_t), value :: n
  complex(c_double), intent(in) :: z(n)
  integer(c_int), value :: sdgts
  complex(c_double), intent(out) :: w(n)
  call Faddeyeva_v2_rk(z, int(sdgts), w)
end subroutine

subroutine elemental_loop(n, z, sdgts, w) bind(c)
  use, intrinsic :: iso_c_binding, only: c_double, c_int, c_size_t
  use Faddeyeva_v2_mod_rk, only: Faddeyeva_v2_rk
  implicit none
  integer(c_size_t), value :: n
  complex(c_double), intent(in) :: z(n)
  integer(c_int), value :: sdgts
  complex(c_double), intent(out) :: w(n)
  integer(c_size_t) :: j
  integer :: digits
  digits = sdgts
  do j = 1, n
    call Faddeyeva_v2_rk(z(j), digits, w(j))
  end do
end subroutine
