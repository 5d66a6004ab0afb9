! Temperature and pressure from a noisy spectrum, by Gauss-Newton steps with the exact derivative.
! The gas is a made-up linear molecule, much like carbon monoxide. With --table it prints the spectra instead.
program retrieval
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use, intrinsic :: iso_fortran_env, only: int64
  use faddeyeva, only: add_derivative, add_lines, faddeyeva_line
  implicit none

  integer, parameter :: n_lines = 20, n = 7000
  ! A state is the temperature in K and the pressure in atm.
  real(dp), parameter :: truth(2) = [251.0_dp, 0.62_dp], noise = 0.01_dp, cutoff = 25
  real(dp) :: grid(n), measured(n), first(n), model(n), jacobian(n, 2), state(2), step(2), normal(2, 2), covariance(2, 2)
  character(8) :: word
  integer :: j, iteration

  grid = [(2145 + 0.01_dp * j, j = 1, n)]
  call transmittance(truth, measured, jacobian)
  call add_noise(measured)

  state = [296.0_dp, 1.0_dp]
  do iteration = 1, 20
    call transmittance(state, model, jacobian)
    if (iteration == 1) first = model
    normal = matmul(transpose(jacobian), jacobian) / noise**2
    covariance = reshape([normal(2, 2), -normal(2, 1), -normal(1, 2), normal(1, 1)], [2, 2]) / &
      (normal(1, 1) * normal(2, 2) - normal(1, 2)**2)
    step = matmul(covariance, matmul(measured - model, jacobian)) / noise**2
    ! Stop when the step is far inside the errors.
    if (dot_product(step, matmul(normal, step)) < 1e-4_dp) exit
    state = state + step
  end do

  call get_command_argument(1, word)
  if (word == '--table') then
    print '(a)', '# wavenumber (1/cm), and the transmittance: measured, first guessed and retrieved'
    print '(f8.2, 3f10.5)', (grid(j), measured(j), first(j), model(j), j = 1, n)
  else
    print '(a, i0, a, f5.3)', 'Retrieved in ', iteration - 1, ' steps, with a chi-squared for each point of ', &
      sum((measured - model)**2) / (noise**2 * n)
    print '(a, f8.2, a, f6.2, a, f8.2)', 'temperature', state(1), ' +-', sqrt(covariance(1, 1)), ' K,   truly', truth(1)
    print '(a, f8.4, a, f7.4, a, f7.4)', 'pressure   ', state(2), ' +-', sqrt(covariance(2, 2)), ' atm, truly', truth(2)
  end if

contains

  ! The spectrum of a path of fixed length, and its derivative by each part of the state.
  subroutine transmittance(state, values, slopes)
    real(dp), intent(in) :: state(2)
    real(dp), intent(out) :: values(n), slopes(n, 2)
    ! The rotational constant in 1/cm, hc/k in cm K, and the shift in 1/cm for each atm.
    real(dp), parameter :: b = 1.92_dp, c2 = 1.438776877_dp, shift = -0.003_dp
    type(faddeyeva_line) :: lines(n_lines), rates(n_lines, 2)
    real(dp) :: center, energy, strength, doppler, lorentz
    integer :: m, k

    associate (t => state(1), p => state(2))
      do m = 1, n_lines
        center = 2143 + 2 * b * m - 0.0175_dp * m**2
        energy = c2 * b * m * (m - 1)
        ! The density goes as p/T, and the partition sum as T.
        strength = 0.07_dp * m * p * (296 / t)**2 * exp(-energy / t)
        doppler = center * 6.77e-8_dp * sqrt(t)
        lorentz = 0.06_dp * p * (296 / t)**0.75_dp
        lines(m) = faddeyeva_line(center + shift * p, strength, doppler, lorentz)
        rates(m, 1) = faddeyeva_line(0, strength * (energy / t - 2) / t, doppler / (2 * t), -0.75_dp * lorentz / t)
        rates(m, 2) = faddeyeva_line(shift, strength / p, 0, lorentz / p)
      end do
    end associate

    values = 0
    call add_lines(lines, grid, cutoff, values, sdgts=6)
    values = exp(-values)
    slopes = 0
    do k = 1, 2
      call add_derivative(lines, rates(:, k), grid, cutoff, slopes(:, k), sdgts=6)
      slopes(:, k) = -values * slopes(:, k)
    end do
  end subroutine

  ! Nearly Gaussian, as the sum of twelve uniform numbers. Lehmer's generator makes it the same with every compiler.
  subroutine add_noise(values)
    real(dp), intent(inout) :: values(n)
    integer(int64) :: seed
    integer :: point, draw
    seed = 916
    do point = 1, n
      do draw = 1, 12
        seed = modulo(48271 * seed, 2147483647_int64)
        values(point) = values(point) + noise * (real(seed, dp) / 2147483647 - 0.5_dp)
      end do
    end do
  end subroutine
end program retrieval
