! The optical depth of an atmosphere: 100,000 made-up lines in each of 50 layers, on 409,600 points.
program atmosphere
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use, intrinsic :: iso_fortran_env, only: int64
  use air, only: cutoff, line_in_air, transition
  use faddeyeva, only: add_lines, faddeyeva_line, voigt_profile
  implicit none

  integer, parameter :: n_lines = 100000, n_layers = 50, n = 409600, probes(3) = [60000, 204800, 333333]
  ! Each layer is 1 km deep, and the pressure falls by a factor e in 7 km. The gas has this many molecules on a cm^2.
  real(dp), parameter :: scale_height = 7, column = 1e20_dp, mass = 44
  type(faddeyeva_line), allocatable :: lines(:)
  real(dp), allocatable :: draws(:, :), grid(:), depth(:)
  real(dp) :: pressure, direct(size(probes)), pairs
  integer(int64) :: start, finish, rate, ticks
  integer :: layer, j, k

  allocate (lines(n_lines), draws(3, n_lines), grid(n), depth(n))
  call random_seed(size=k)
  call random_seed(put=[(j, j = 1, k)])
  call random_number(draws)
  do j = 1, n
    grid(j) = 2000 + real(j - 1, dp) / 2048
  end do

  depth = 0
  direct = 0
  ticks = 0
  do layer = 1, n_layers
    pressure = exp((0.5_dp - layer) / scale_height)
    do j = 1, n_lines
      lines(j) = line_in_air(transition(mass, wavenumber=2000 + 200 * draws(1, j), &
        strength=column * pressure / scale_height * 10**(-29 + 8 * draws(2, j)), &
        air_hwhm=0.03_dp + 0.07_dp * draws(3, j), air_shift=-0.003_dp), pressure)
    end do
    call system_clock(start, rate)
    call add_lines(lines, grid, cutoff, depth, sdgts=6, threads=0)
    call system_clock(finish)
    ticks = ticks + (finish - start)

    ! The same sum, line by line, at a few points.
    do k = 1, size(probes)
      do j = 1, n_lines
        associate (offset => grid(probes(k)) - lines(j)%center, line => lines(j))
          if (abs(offset) > cutoff) cycle
          direct(k) = direct(k) + line%strength * voigt_profile(offset, line%doppler_hwhm, line%lorentz_hwhm)
        end associate
      end do
    end do
  end do

  pairs = n_layers * 2048 * sum(min(lines%center + cutoff, grid(n)) - max(lines%center - cutoff, grid(1)))
  print '(3(i0, a), f0.1, a)', n_lines, ' lines through ', n_layers, ' layers on ', n, ' points, at 6 digits: ', &
    real(ticks, dp) / real(rate, dp), ' s'
  print '(a, es8.1, a)', 'That stands for', pairs, ' values of the Voigt profile.'
  print '(a10, 2a17, a10)', '1/cm', 'optical depth', 'line by line', 'error'
  print '(f10.3, 2es17.8, es10.1)', (grid(probes(k)), depth(probes(k)), direct(k), abs(depth(probes(k)) / direct(k) - 1), &
    k = 1, size(probes))
  if (any(abs(depth(probes) / direct - 1) > 1e-6_dp)) error stop 'the two sums differ'
end program atmosphere
