! The manual's recipes against Arb, called as their hosts call them. tests/readme.sh extracts them.
program recipes
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use checks
  use faddeyeva, only: add_lines, faddeyeva_collisions, faddeyeva_line, hartmann_tran
  implicit none

  interface
    subroutine add_in_slices(lines, grid, spectrum)
      import :: dp, faddeyeva_line
      type(faddeyeva_line), intent(in) :: lines(:)
      real(dp), intent(in) :: grid(:)
      real(dp), intent(inout) :: spectrum(:)
    end subroutine
  end interface
  real, external :: hjert, swapped_hjert, voigt_profile, worst_difference
  complex, external :: w4
  real :: x(4) = 1, k(4), l(4)
  real(dp) :: re, im, grid(100), spectrum(100), whole(100)
  complex(dp) :: z, z_prime
  logical :: flag
  integer :: j

  grid = 3
  spectrum = 1
  call add_one_line(grid, 2.0_dp, 2.0_dp, 2.0_dp, 0.5_dp, spectrum)
  call check(all(near(spectrum, 1 + 2 * profile_1, 6)), 'one line')

  k = 7
  call humlik(3, x, 1.0, k)
  call check(all(near(real(k, dp), [real(w_1_1), real(w_1_1), real(w_1_1), 7.0_dp], 5)), 'HUMLIK, and nothing past its end')
  call humlik_with_l(4, x, 1.0, k, l)
  call check(all(near(cmplx(k, l, dp), w_1_1, 5)), 'HUMLIK with L')
  call humlik_scalar(1.0, 1.0, l(1))
  call check(near(real(l(1), dp), real(w_1_1), 5) .and. near(cmplx(w4(1.0, 1.0), kind=dp), w_1_1, 4), 'scalar HUMLIK, and W4')
  call cpf(1.0_dp, 1.0_dp, re, im)
  call check(near(cmplx(re, im, dp), w_1_1, 6), 'CPF')
  call wofz(1.0_dp, 1.0_dp, re, im, flag)
  call check(near(cmplx(re, im, dp), w_1_1, 13) .and. .not. flag, 'WOFZ')
  call wofz(0.0_dp, -40.0_dp, re, im, flag)
  call check(flag, 'its flag')
  call check(near(real(hjert(0.0, 2.0), dp), exp(-4.0_dp), 4) .and. near(real(hjert(1.0, 1.0), dp), real(w_1_1), 4), 'H(a, v)')
  call check(worst_difference(hjert, hjert) < 1e-6 .and. worst_difference(swapped_hjert, hjert) > 1, 'checking a replacement')
  call hjerts(2, [0.0, 1.0], [2.0, 1.0], k)
  call check(all(near(real(k(:2), dp), [exp(-4.0_dp), real(w_1_1)], 4)), 'H(a, v) at each depth')
  call voigt(2.0, -1.0, k(1), l(1))
  call check(near(cmplx(k(1), 2 * l(1), dp), (0.21849261527489070_dp, -0.092997809392601866_dp), 4), 'the solar VOIGT')
  call check(near(real(voigt_profile(1.0_dp, 2.0, 0.5), dp), profile_1, 5), 'a name that clashes')
  spectrum(:3) = 1
  call add_stellar_lines(1, [5e14_dp], [3.0_dp], [2e9_dp], [1.0_dp], 3, 5e14_dp + [9e9_dp, 2e9_dp, 0.0_dp], 8e9_dp, spectrum)
  call check(all(near(spectrum(:3), 1 + 3 * [0.0_dp, real(w_1_1), 0.42758357615580700_dp], 4)), 'stellar lines')
  call dispersion_function((1.0_dp, 2.0_dp), z, z_prime)
  call check(near(z, (-0.16483432538369436_dp, 0.3872680773383974_dp), 11) .and. &
    near(z_prime, (-0.12125903987902176_dp, -0.11519885314201739_dp), 11), 'Z')

  call pCqSDHC(0.02_dp, 0.005_dp, 0.03_dp, 0.004_dp, -0.003_dp, 0.001_dp, 0.012_dp, 0.3_dp, 0.0_dp, re, im)
  call check(near(cmplx(re, im, dp), (8.0817047148402228_dp, -4.5420861422437668_dp), 10), 'pCqSDHC')
  call qSDV(0.0_dp, 0.005_dp, 0.07_dp, 0.008_dp, -0.007_dp, 0.001_dp, 0.03_dp, re, im)
  call check(near(cmplx(re, im, dp), (3.5482690540239364_dp, 1.9237522002914172_dp), 10), 'qSDV')

  grid = [(0.5_dp * j, j = 1, 100)]
  spectrum = 0
  whole = 0
  call add_in_slices([faddeyeva_line(20, 1, 1, 1)], grid, spectrum)
  call add_lines([faddeyeva_line(20, 1, 1, 1)], grid, 25.0_dp, whole, sdgts=6)
  call check(all(same(spectrum, whole)) .and. whole(90) > 0, 'slices under OpenMP')
  call spectra()
  call summary()

contains

  ! Each recipe for a spectrum against the closed form that it stands for. The lines are Lorentzians.
  subroutine spectra()
    real(dp), parameter :: pi = 4 * atan(1.0_dp), center = 0.7_dp, width = 0.3_dp, kelvin = 5, c2 = 1.438776877_dp
    type(faddeyeva_line) :: line(1)
    type(faddeyeva_collisions) :: own(1), rate(1)
    real(dp) :: nu(3), got(3), both(3), layers(3, 2), h
    complex(dp) :: u(3)
    line = faddeyeva_line(center, 2, 0, width)
    nu = [0.2_dp, 0.9_dp, 3.0_dp]
    u = cmplx(nu - center, width, dp)

    call optical_depth(1, [center], [2.0_dp], [width], [0.0_dp], 2, [1.0_dp, 0.5_dp], [296.0_dp, 296.0_dp], [1.0_dp, 3.0_dp], &
      1e30_dp, 3, nu, layers)
    call check(all(near(layers(:, 2), 3 * width / pi / ((nu - center)**2 + width**2 / 4), 6)), 'a line loop')

    got = 0
    call add_gases(2, [line, line], [2, 1], 2, [3.0_dp, 5.0_dp], [0.3_dp, 1.0_dp], 3, nu, got)
    call check(all(near(got(:2), [5, 8] * 2 * width / pi / abs(u(:2))**2, 6)) .and. same(got(3), 0.0_dp), 'several gases')

    got = 0
    call add_water_and_co2(1, line, 1, line, 3, nu, got)
    call check(all(near(got, 2 * width / pi * (2 / abs(u)**2 - 1 / (25**2 + width**2)), 6)), 'a call for each gas')

    both = 2 * width / pi * (1 / ((nu - center)**2 + width**2) + 1 / ((nu + center)**2 + width**2))
    call van_vleck(1, line, 3, nu, 25.0_dp, 0.0_dp, got)
    call check(all(near(got, (nu / center)**2 * both, 6)), 'Van Vleck and Weisskopf')
    call van_vleck(1, line, 3, nu, 25.0_dp, kelvin, got)
    call check(all(near(got, nu * tanh(c2 * nu / (2 * kelvin)) / (center * tanh(c2 * center / (2 * kelvin))) * both, 6)), 'Huber')

    got = 0
    call second_order(line(1), 0.2_dp, -0.05_dp, 0.01_dp)
    call add_lines(line, nu, 25.0_dp, got)
    call check(all(near(got, 2 / pi * (0.95_dp * width + 0.2_dp * (real(u) - 0.01_dp)) / abs(u - 0.01_dp)**2, 12)), 'second order')

    line = faddeyeva_line(center, 2, 0, width)
    ! Only the centre moves, so the derivative is minus the slope of the profile. The first point is at the cutoff.
    own = faddeyeva_collisions(gamma2=0.03_dp)
    h = 1e-5_dp
    call collisional_derivative(1, line, own, [faddeyeva_line(1, 0, 0, 0)], rate, h, 3, nu, center - nu(1), got)
    both = real(hartmann_tran(nu - center - h, 0.0_dp, width, gamma2=0.03_dp) - &
      hartmann_tran(nu - center + h, 0.0_dp, width, gamma2=0.03_dp)) / h
    call check(all(near(got(:2), both(:2), 5)) .and. same(got(3), 0.0_dp), 'a derivative with collisions')
  end subroutine
end program recipes

real function swapped_hjert(a, v)
  implicit none
  real, intent(in) :: a, v
  real, external :: hjert
  swapped_hjert = hjert(abs(v), a)
end function
