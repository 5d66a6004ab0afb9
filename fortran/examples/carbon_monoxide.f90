! Lines of carbon monoxide in air at 296 K. Wavenumbers are in 1/cm, strengths in cm/molecule and pressures in atm.
module carbon_monoxide
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use faddeyeva, only: faddeyeva_line
  implicit none
  private
  public :: co_line, fundamental_band, grid_for

  integer, parameter, public :: hitran_molecule = 5
  ! In daltons, in HITRAN's order: 12C16O, 13C16O, 12C18O, 12C17O, 13C18O, 13C17O.
  real(dp), parameter, public :: masses(6) = [27.994915_dp, 28.998270_dp, 29.999161_dp, 28.999130_dp, 31.002516_dp, 30.002485_dp]
  real(dp), parameter, public :: cutoff = 25

  real(dp), parameter :: temperature = 296, grid_step = 0.002_dp
  real(dp), parameter :: boltzmann = 1.380649e-23_dp, light = 299792458, dalton = 1.66053907e-27_dp
  ! hc/k, in cm K.
  real(dp), parameter :: c2 = 1.438776877_dp

contains

  ! air_hwhm and air_shift are for 1 atm.
  pure type(faddeyeva_line) function co_line(isotopologue, wavenumber, strength, air_hwhm, air_shift, pressure)
    integer, intent(in) :: isotopologue
    real(dp), intent(in) :: wavenumber, strength, air_hwhm, air_shift, pressure
    real(dp) :: speed
    speed = sqrt(2 * log(2.0_dp) * boltzmann * temperature / (masses(isotopologue) * dalton))
    co_line = faddeyeva_line(wavenumber + air_shift * pressure, strength, wavenumber * speed / light, air_hwhm * pressure)
  end function

  ! The band v = 0 to 1 of the three common isotopologues, as an anharmonic, non-rigid rotor.
  ! Every line has the same air width and shift, which is a fair mean but no more.
  pure function fundamental_band(pressure) result(lines)
    real(dp), intent(in) :: pressure
    integer, parameter :: top = 40
    type(faddeyeva_line) :: lines(3 * 2 * top)
    ! The constants of 12C16O, and the strength of its band.
    real(dp), parameter :: omega = 2169.8136_dp, omega_x = 13.27125_dp, b_e = 1.9312809_dp, alpha = 0.0175044_dp, &
      d = 6.1215e-6_dp, band_strength = 1.01e-17_dp, air_hwhm = 0.06_dp, air_shift = -0.003_dp
    real(dp), parameter :: abundances(3) = [0.986544_dp, 0.011084_dp, 0.001978_dp], carbon(3) = [12.0_dp, 13.003355_dp, 12.0_dp]
    real(dp) :: reduced(3), rho, origin, partition, wavenumber, share
    integer :: isotopologue, m, j, count

    reduced = carbon * (masses(:3) - carbon) / masses(:3)
    count = 0
    do isotopologue = 1, 3
      ! Each constant scales with a power of rho.
      rho = sqrt(reduced(1) / reduced(isotopologue))
      origin = rho * omega - 2 * rho**2 * omega_x
      partition = sum([((2 * j + 1) * population(j), j = 0, 3 * top)])
      ! m is -J in the P branch and J + 1 in the R branch, for the lower level J.
      do m = -top, top
        if (m == 0) cycle
        j = merge(-m, m - 1, m < 0)
        wavenumber = origin + rotation(1, j + sign(1, m)) - rotation(0, j)
        share = abs(m) * population(j) / partition * wavenumber / origin
        count = count + 1
        lines(count) = co_line(isotopologue, wavenumber, abundances(isotopologue) * rho**2 * band_strength * share, &
          air_hwhm, air_shift, pressure)
      end do
    end do
  contains
    pure real(dp) function rotation(v, level)
      integer, intent(in) :: v, level
      rotation = (rho**2 * b_e - rho**3 * alpha * (v + 0.5_dp)) * level * (level + 1) - rho**4 * d * (level * (level + 1))**2
    end function

    pure real(dp) function population(level)
      integer, intent(in) :: level
      population = exp(-c2 * rotation(0, level) / temperature)
    end function
  end function

  ! An even grid that covers the centres of the lines, with at least 1/cm to spare.
  pure function grid_for(lines) result(grid)
    type(faddeyeva_line), intent(in) :: lines(:)
    real(dp), allocatable :: grid(:)
    integer :: low, high, j
    low = max(0, floor(minval(lines%center)) - 1)
    high = max(low, ceiling(maxval(lines%center))) + 1
    allocate (grid(nint((high - low) / grid_step) + 1))
    do j = 1, size(grid)
      grid(j) = low + grid_step * (j - 1)
    end do
  end function
end module carbon_monoxide
