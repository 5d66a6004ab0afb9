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

! V or the profile at n points, in the way that `form` picks. v has room for the gradient too.
subroutine voigt_form(form, n, x, y, doppler, sdgts, v) bind(c)
  use, intrinsic :: iso_c_binding, only: c_double, c_int, c_size_t
  use faddeyeva, only: voigt, voigt_profile, voigt_profile_gradient
  use humlicek, only: w4
  implicit none
  integer(c_int), value :: form, sdgts
  integer(c_size_t), value :: n
  real(c_double), intent(in) :: x(n), y(n), doppler(n)
  real(c_double), intent(out) :: v(n, 4)
  integer(c_size_t) :: j
  integer :: digits
  digits = sdgts
  select case (form)
  case (0)
    v(:, 1) = voigt(x, y, digits)
  case (1)
    v(:, 1) = voigt_profile(x, doppler, y, digits)
  case (2)
    call voigt_profile_gradient(x, doppler, y, v(:, 1), v(:, 2), v(:, 3), v(:, 4), digits)
  case (3)
    do j = 1, n
      v(j, 1) = voigt(x(j), y(j), digits)
    end do
  case default
    do j = 1, n
      v(j, 1) = w4(x(j), y(j))
    end do
  end select
end subroutine
