! The include file's array calls and its line sum, in each kind of real and of integer.
program include_arrays
  use, intrinsic :: iso_c_binding, only: int32 => c_int32_t, int64 => c_int64_t
  use checks
  use faddeyeva, only: add_lines, faddeyeva_line
  use set_rk
  implicit none
  include 'faddeyeva.fi'
  ! w(1 + 2i), from Arb.
  complex(dp), parameter :: w_1_2 = (0.21849261527489070_dp, 0.092997809392601866_dp)
  ! Each call is for three points. It must leave the fourth alone.
  real(dp), parameter :: x(4) = [1, -1, 1, 1], y(4) = [1, 1, 2, 1], untouched = 7
  real(sp), parameter :: xs(4) = real(x, sp), ys(4) = real(y, sp)
  complex(dp) :: row(3), points(3)
  real(dp) :: v(4) = untouched, l(4) = untouched
  real(sp) :: vs(4) = real(untouched, sp), ls(4) = real(untouched, sp)

  row = [w_1_1, conjg(w_1_1), w_1_1]
  points = [w_1_1, conjg(w_1_1), w_1_2]

  call faddeyeva_voigt_row(3_int32, x, y(1), v, 13_int32)
  call faddeyeva_voigt_row(3_int32, xs, ys(1), vs, 6_int32)
  call expect(v, vs, real(row), 'V along a row')
  call faddeyeva_voigt_row(3_int64, x, y(1), v, 13_int64)
  call faddeyeva_voigt_row(3_int64, xs, ys(1), vs, 6_int64)
  call expect(v, vs, real(row), 'V along a row, with long integers')

  call faddeyeva_voigt_points(3_int32, x, y, v, 13_int32)
  call faddeyeva_voigt_points(3_int32, xs, ys, vs, 6_int32)
  call expect(v, vs, real(points), 'V at points')
  call faddeyeva_voigt_points(3_int64, x, y, v, 13_int64)
  call faddeyeva_voigt_points(3_int64, xs, ys, vs, 6_int64)
  call expect(v, vs, real(points), 'V at points, with long integers')

  call faddeyeva_voigt_points(3_int32, x, y, v, l, 13_int32)
  call faddeyeva_voigt_points(3_int32, xs, ys, vs, ls, 6_int32)
  call expect(v, vs, real(points), 'V beside L')
  call expect(l, ls, aimag(points), 'L')
  call faddeyeva_voigt_points(3_int64, x, y, v, l, 13_int64)
  call faddeyeva_voigt_points(3_int64, xs, ys, vs, ls, 6_int64)
  call expect(v, vs, real(points), 'V beside L, with long integers')
  call expect(l, ls, aimag(points), 'L, with long integers')

  call faddeyeva_voigt_points(-1_int32, x, y, v, l, 13_int32)
  call check(all(same(v, untouched) .and. same(l, untouched)), 'a negative count')

  call one_line()
  call many_lines()
  call summary()

contains

  ! It also clears the outputs for the next call.
  subroutine expect(double, single, truth, what)
    real(dp), intent(inout) :: double(4)
    real(sp), intent(inout) :: single(4)
    real(dp), intent(in) :: truth(:)
    character(*), intent(in) :: what
    call check(all(near(double(:3), truth, 13)) .and. same(double(4), untouched), what)
    call check(all(near(real(single(:3), dp), truth, 6)) .and. same(real(single(4), dp), untouched), what // ', in single')
    double = untouched
    single = real(untouched, sp)
  end subroutine

  subroutine one_line()
    real(dp), parameter :: center(1) = 200, strength(1) = 3, doppler(1) = 2, lorentz(1) = 0.5_dp, cutoff = 25
    real(dp), parameter :: grid(2) = [150, 201], descending(2) = [201, 150], negative(1) = -1
    real(dp) :: spectrum(2), before(2)
    integer(int32) :: stat
    integer(int64) :: long_stat
    spectrum = 1
    call faddeyeva_add_lines(1_int32, center, strength, doppler, lorentz, 2_int32, grid, cutoff, spectrum, 13_int32, stat)
    call check(stat == 0 .and. same(spectrum(1), 1.0_dp) .and. near(spectrum(2), 1 + 3 * profile_1, 13), 'one line')
    call faddeyeva_add_lines(1_int32, center, strength, doppler, lorentz, 2_int32, grid, cutoff, spectrum, 3_int32, stat)
    call check(stat == 1 .and. near(spectrum(2), 1 + 6 * profile_1, 4), 'too few digits')
    call faddeyeva_add_lines(1_int64, center, strength, doppler, lorentz, 2_int64, grid, cutoff, spectrum, 2_int64**32, long_stat)
    call check(long_stat == 2 .and. near(spectrum(2), 1 + 9 * profile_1, 4), 'too many digits')

    before = spectrum
    call faddeyeva_add_lines(0_int32, center, strength, doppler, lorentz, 2_int32, grid, cutoff, spectrum, 6_int32, stat)
    call check(stat == 0, 'no lines')
    call faddeyeva_add_lines(1_int32, center, strength, doppler, lorentz, 0_int32, grid, cutoff, spectrum, 6_int32, stat)
    call check(stat == 0, 'no points')
    call faddeyeva_add_lines(-1_int32, center, strength, doppler, lorentz, 2_int32, grid, cutoff, spectrum, 6_int32, stat)
    call check(stat == -2, 'a negative count of lines')
    call faddeyeva_add_lines(1_int64, center, strength, doppler, lorentz, -1_int64, grid, cutoff, spectrum, 6_int64, long_stat)
    call check(long_stat == -2, 'a negative count of points')
    call faddeyeva_add_lines(1_int32, center, strength, doppler, negative, 2_int32, grid, cutoff, spectrum, 6_int32, stat)
    call check(stat == -2, 'a negative width')
    call faddeyeva_add_lines(1_int32, center, strength, doppler, lorentz, 2_int32, descending, cutoff, spectrum, 6_int32, stat)
    call check(stat == -2, 'a grid out of order')
    call check(all(same(spectrum, before)), 'none of those adds anything')
  end subroutine

  ! Far more lines than would fit on the stack.
  subroutine many_lines()
    integer, parameter :: m = 250000, n = 2000
    type(faddeyeva_line), allocatable :: lines(:)
    real(dp), allocatable :: fields(:, :), grid(:), spectrum(:), truth(:)
    integer :: j, stat
    allocate (lines(m), fields(m, 4), grid(n), spectrum(n), truth(n))
    do j = 1, m
      fields(j, :) = [real(mod(j, 997), dp) / 50, real(1 + mod(j, 7), dp), real(1 + mod(j, 3), dp) / 100, 0.07_dp]
      lines(j) = faddeyeva_line(fields(j, 1), fields(j, 2), fields(j, 3), fields(j, 4))
    end do
    do j = 1, n
      grid(j) = real(j, dp) / 100
    end do
    spectrum(:) = 0
    truth(:) = 0
    call faddeyeva_add_lines(m, fields(:, 1), fields(:, 2), fields(:, 3), fields(:, 4), n, grid, 2.0_dp, spectrum, 5, stat)
    call add_lines(lines, grid, 2.0_dp, truth, sdgts=5)
    call check(stat == 0 .and. all(same(spectrum, truth)) .and. all(truth > 0), 'the bits of the module')
  end subroutine
end program include_arrays
