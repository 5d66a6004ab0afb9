! Lines in air at 296 K, and a grid that resolves them. Wavenumbers are in 1/cm, and pressures in atm.
module air
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use faddeyeva, only: faddeyeva_line, faddeyeva_wing_segment, voigt_hwhm
  implicit none
  private
  public :: line_in_air, make_grid, perrin_hartmann

  real(dp), parameter, public :: cutoff = 25, temperature = 296
  real(dp), parameter :: boltzmann = 1.380649e-23_dp, light = 299792458, dalton = 1.66053907e-27_dp
  ! The most points in an even grid, and in any.
  real(dp), parameter :: most_even = 2e7_dp, most_points = 2e8_dp

contains

  ! The mass is in daltons. air_hwhm and air_shift are for 1 atm.
  pure type(faddeyeva_line) function line_in_air(mass, wavenumber, strength, air_hwhm, air_shift, pressure) result(line)
    real(dp), intent(in) :: mass, wavenumber, strength, air_hwhm, air_shift, pressure
    real(dp) :: speed
    speed = sqrt(2 * log(2.0_dp) * boltzmann * temperature / (mass * dalton))
    line = faddeyeva_line(wavenumber + air_shift * pressure, strength, wavenumber * speed / light, air_hwhm * pressure)
  end function

  ! The wing factor of carbon dioxide (Perrin and Hartmann, JQSRT 42, 311, 1989). It is continuous.
  pure function perrin_hartmann() result(wing)
    type(faddeyeva_wing_segment) :: wing(3)
    integer :: j
    wing%offset = [3, 30, 120]
    wing%decay = [0.0888_dp - 0.16_dp * exp(-0.0041_dp * temperature), 0.0526_dp * exp(-0.00152_dp * temperature), 0.0232_dp]
    wing(1)%factor = 1
    do j = 1, 2
      wing(j + 1)%factor = wing(j)%factor * exp(-wing(j)%decay * (wing(j + 1)%offset - wing(j)%offset))
    end do
  end function

  ! Covers the centres of the lines with at least 1/cm to spare. The step is at most 0.002, and at most half the
  ! half width of the narrowest line, so that a sum over the grid gives each line's area. Where that would make an
  ! even grid too long, each interval of 1/cm takes the step that the lines near it need. If even that is too long,
  ! grid is not allocated. The points have so many decimals.
  pure subroutine make_grid(lines, grid, decimals)
    type(faddeyeva_line), intent(in) :: lines(:)
    real(dp), allocatable, intent(out) :: grid(:)
    integer, intent(out), optional :: decimals
    real(dp), allocatable :: steps(:)
    integer :: low, high, start, j, count

    low = max(0, floor(minval(lines%center)) - 1)
    high = max(low, ceiling(maxval(lines%center))) + 1
    allocate (steps(low - 1:high), source=500.0_dp)
    do j = 1, size(lines)
      start = max(low, nint(lines(j)%center))
      steps(start - 1:start) = max(steps(start - 1:start), &
        round_up(2 / voigt_hwhm(lines(j)%doppler_hwhm, lines(j)%lorentz_hwhm)))
    end do
    if (maxval(steps) * (high - low) <= most_even) steps = maxval(steps)
    if (sum(steps(low:high - 1)) > most_points) return

    if (present(decimals)) decimals = ceiling(log10(maxval(steps)) - 0.01_dp)
    allocate (grid(nint(sum(steps(low:high - 1))) + 1))
    count = 0
    do start = low, high - 1
      do j = 0, nint(steps(start)) - 1
        grid(count + j + 1) = start + j / steps(start)
      end do
      count = count + nint(steps(start))
    end do
    grid(count + 1) = high
  end subroutine

  ! To 2, 5 or 10 times a power of ten.
  pure real(dp) function round_up(number)
    real(dp), intent(in) :: number
    real(dp) :: power
    power = 10.0_dp**floor(log10(number))
    round_up = power * merge(2, merge(5, 10, number <= 5 * power), number <= 2 * power)
  end function
end module air
