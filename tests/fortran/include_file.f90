! The include file from free form, in each kind of real and of integer, and beside the module.
program include_file
  use, intrinsic :: iso_c_binding, only: int32 => c_int32_t, int64 => c_int64_t
  use checks
  use faddeyeva, only: voigt
  use set_rk
  implicit none
  include 'faddeyeva.fi'
  real(dp) :: x(20) = 1, v(20), l(20)
  real(sp) :: xs(20) = 1, vs(20), ls(20)

  call faddeyeva_voigt_row(18_int32, x, x(1), v, l, 13_int32)
  call faddeyeva_voigt_vl(x(1), x(1), v(19), l(19), 13_int32)
  call faddeyeva_voigt_vl(x(1), x(1), v(20), l(20), 2_int64**32)
  call check(all(near(cmplx(v, l, dp), w_1_1, 13)), 'V and L, and a huge sdgts')
  call faddeyeva_voigt_row(19_int64, xs, xs(1), vs, ls, 6_int64)
  call faddeyeva_voigt_vl(xs(1), xs(1), vs(20), ls(20), 6_int64)
  call check(all(near(cmplx(vs, ls, dp), w_1_1, 6)), 'V and L in single precision')
  call faddeyeva_voigt_row(-1_int64, x, 0.0_dp, v, l, 4_int64)
  call check(near(v(1), real(w_1_1), 13), 'a negative count')
  call check(same(faddeyeva_voigt(x(1), x(1), 4_int32), voigt(x(1), x(1), 4)), 'the bits of the module')
  call check(same(faddeyeva_voigt(x(1), x(1), 13 - 2_int64**32), voigt(x(1), x(1), 4)), 'a negative sdgts')
  call check(near(real(faddeyeva_voigt(xs(1), xs(1), 6_int64), dp), real(w_1_1), 6), 'V in single precision')
  call check(near(faddeyeva_profile(x(1), 2 * x(1), x(1) / 2, 13_int32), profile_1, 13), 'the profile')
  call check(near(faddeyeva_profile(x(1), 2 * x(1), x(1) / 2, 9_int64), profile_1, 9), 'with a long sdgts')
  call check(near(real(faddeyeva_profile(xs(1), 2 * xs(1), xs(1) / 2, 6_int64), dp), profile_1, 6), 'in single precision')
  call summary()
end program include_file
