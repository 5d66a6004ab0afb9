! The fundamental band of carbon monoxide, from the molecule's constants.
module carbon_monoxide
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use air, only: line_in_air, temperature
  use faddeyeva, only: faddeyeva_line
  use isotopologues, only: mass_of
  implicit none
  private
  public :: fundamental_band

  integer, parameter, public :: hitran_molecule = 5
  ! hc/k, in cm K.
  real(dp), parameter :: c2 = 1.438776877_dp

contains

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
    real(dp) :: masses(3), reduced(3), rho, origin, partition, wavenumber, share
    integer :: isotopologue, m, j, count

    masses = mass_of(hitran_molecule, [1, 2, 3])
    reduced = carbon * (masses - carbon) / masses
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
        lines(count) = line_in_air(masses(isotopologue), wavenumber, &
          abundances(isotopologue) * rho**2 * band_strength * share, air_hwhm, air_shift, pressure)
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
end module carbon_monoxide
