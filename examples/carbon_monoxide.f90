! The levels, the partition sum and the fundamental band of carbon monoxide, from the molecule's constants.
module carbon_monoxide
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use air, only: c2, reference_temperature, transition
  use isotopologues, only: mass_of
  implicit none
  private
  public :: fundamental_band, partition_sum

  integer, parameter :: hitran_molecule = 5
  integer, parameter, public :: n_isotopologues = 6

contains

  ! The square root of the reduced mass of 12C16O over that of an isotopologue. Each constant scales with a power of it.
  pure real(dp) function mass_factor(isotopologue)
    integer, intent(in) :: isotopologue
    real(dp), parameter :: c12 = 12, c13 = 13.003355_dp, carbon(n_isotopologues) = [c12, c13, c12, c12, c13, c13]
    real(dp) :: reduced(2)
    reduced = carbon([1, isotopologue]) * (1 - carbon([1, isotopologue]) / mass_of(hitran_molecule, [1, isotopologue]))
    mass_factor = sqrt(reduced(1) / reduced(2))
  end function

  ! The energy in 1/cm of the level (v, J) of an anharmonic, non-rigid rotor, above its lowest level.
  pure real(dp) function energy(rho, v, j)
    real(dp), intent(in) :: rho
    integer, intent(in) :: v, j
    ! The constants of 12C16O. rho is the mass factor.
    real(dp), parameter :: omega = 2169.8136_dp, omega_x = 13.27125_dp, b_e = 1.9312809_dp, alpha = 0.0175044_dp, &
      d = 6.1215e-6_dp
    real(dp) :: rotation
    rotation = j * (j + 1)
    energy = rho * omega * v - rho**2 * omega_x * v * (v + 1) + &
      (rho**2 * b_e - rho**3 * alpha * (v + 0.5_dp)) * rotation - rho**4 * d * rotation**2
  end function

  ! It leaves out the weight of the nuclear spins, which cancels in a ratio. The levels suffice up to 1,000 K.
  pure real(dp) function partition_sum(isotopologue, temperature)
    integer, intent(in) :: isotopologue
    real(dp), intent(in) :: temperature
    real(dp) :: rho
    integer :: v, j
    rho = mass_factor(isotopologue)
    partition_sum = 0
    do v = 0, 4
      do j = 0, 80
        partition_sum = partition_sum + (2 * j + 1) * exp(-c2 * energy(rho, v, j) / temperature)
      end do
    end do
  end function

  ! The band v = 0 to 1 of the three common isotopologues. Every line has the same widths, exponent and shift, which are
  ! fair means but no more.
  pure function fundamental_band() result(listed)
    integer, parameter :: top = 40
    type(transition) :: listed(3 * 2 * top)
    real(dp), parameter :: band_strength = 1.01e-17_dp, abundances(3) = [0.986544_dp, 0.011084_dp, 0.001978_dp]
    real(dp) :: rho, partition, lower, wavenumber, share
    integer :: isotopologue, m, j, count

    count = 0
    do isotopologue = 1, 3
      rho = mass_factor(isotopologue)
      partition = partition_sum(isotopologue, reference_temperature)
      ! m is -J in the P branch and J + 1 in the R branch, for the lower level J.
      do m = -top, top
        if (m == 0) cycle
        j = merge(-m, m - 1, m < 0)
        lower = energy(rho, 0, j)
        wavenumber = energy(rho, 1, j + sign(1, m)) - lower
        share = abs(m) * exp(-c2 * lower / reference_temperature) / partition * wavenumber / energy(rho, 1, 0)
        count = count + 1
        listed(count) = transition(mass_of(hitran_molecule, isotopologue), wavenumber, &
          strength=abundances(isotopologue) * rho**2 * band_strength * share, air_hwhm=0.06_dp, air_shift=-0.003_dp, &
          self_hwhm=0.066_dp, energy=lower, exponent=0.75_dp, isotopologue=isotopologue)
      end do
    end do
  end function
end module carbon_monoxide
