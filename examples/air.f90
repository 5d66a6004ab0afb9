! Lines in air, and a grid that resolves them. Wavenumbers are in 1/cm, and pressures in atm.
module air
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use faddeyeva, only: faddeyeva_line, faddeyeva_wing_segment, voigt_hwhm
  implicit none
  private
  public :: doppler_hwhm, line_in_air, make_grid, perrin_hartmann

  ! A line list gives its strengths and widths at the reference temperature, in K.
  real(dp), parameter, public :: cutoff = 25, reference_temperature = 296
  ! Boltzmann's constant in J/K, and hc/k in cm K.
  real(dp), parameter, public :: boltzmann = 1.380649e-23_dp, c2 = 1.438776877_dp
  real(dp), parameter :: light = 299792458, dalton = 1.66053907e-27_dp
  ! The most points in an even grid, and in any.
  real(dp), parameter :: most_even = 2e7_dp, most_points = 2e8_dp

  ! A line as a list such as HITRAN gives it: at the reference temperature, with its widths and shift for 1 atm.
  type, public :: transition
    ! The mass is in daltons, and the strength in cm/molecule.
    real(dp) :: mass, wavenumber, strength, air_hwhm, air_shift
    ! The half width in the pure gas, the energy of the lower level, and the power of 1/T in the widths.
    real(dp) :: self_hwhm = 0, energy = 0, exponent = 0
    integer :: isotopologue = 1
  end type

contains

  pure real(dp) function doppler_hwhm(listed, temperature)
    type(transition), intent(in) :: listed
    real(dp), intent(in) :: temperature
    doppler_hwhm = listed%wavenumber / light * sqrt(2 * log(2.0_dp) * boltzmann * temperature / (listed%mass * dalton))
  end function

  ! For a trace of the gas, at the reference temperature.
  elemental type(faddeyeva_line) function line_in_air(listed, pressure) result(line)
    type(transition), intent(in) :: listed
    real(dp), intent(in) :: pressure
    line = faddeyeva_line(listed%wavenumber + listed%air_shift * pressure, listed%strength, &
      doppler_hwhm(listed, reference_temperature), listed%air_hwhm * pressure)
  end function

  ! The wing factor of carbon dioxide (Perrin and Hartmann, JQSRT 42, 311, 1989). It is continuous.
  pure function perrin_hartmann() result(wing)
    type(faddeyeva_wing_segment) :: wing(3)
    real(dp), parameter :: t = reference_temperature
    integer :: j
    wing%offset = [3, 30, 120]
    wing%decay = [0.0888_dp - 0.16_dp * exp(-0.0041_dp * t), 0.0526_dp * exp(-0.00152_dp * t), 0.0232_dp]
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
