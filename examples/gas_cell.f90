! The transmittance of a gas cell, as a table on standard output: 10 cm of 1% CO in air, at 250 K and 0.5 atm.
! usage: gas_cell [FILE], where FILE has lines in HITRAN's format. Without it, the lines are CO's fundamental band.
program gas_cell
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use, intrinsic :: iso_fortran_env, only: error_unit
  use air, only: boltzmann, c2, cutoff, doppler_hwhm, make_grid, reference_temperature, transition
  use carbon_monoxide, only: fundamental_band, n_isotopologues, partition_sum
  use faddeyeva, only: add_lines, faddeyeva_line
  use hitran, only: read_hitran
  implicit none

  ! In cm, as a part of the molecules, in K and in atm.
  real(dp), parameter :: length = 10, fraction = 0.01_dp, temperature = 250, pressure = 0.5_dp
  real(dp), parameter :: pascals_per_atm = 101325, cm3_per_m3 = 1e6_dp
  type(transition), allocatable :: listed(:)
  type(faddeyeva_line), allocatable :: lines(:)
  real(dp), allocatable :: grid(:), cross_section(:)
  real(dp) :: partition_ratios(n_isotopologues), density
  integer :: j

  ! 1. Take the lines, and scale them to the state of the gas.
  call get_lines()
  partition_ratios = [(partition_sum(j, reference_temperature) / partition_sum(j, temperature), j = 1, n_isotopologues)]
  allocate (lines(size(listed)))
  do j = 1, size(listed)
    lines(j) = scaled(listed(j), partition_ratios(listed(j)%isotopologue))
  end do

  ! 2. Sum them, for the cross-section in cm^2 of a molecule.
  call make_grid(lines, grid)
  if (.not. allocated(grid)) call fail('the lines are too narrow for a table of their whole range')
  allocate (cross_section(size(grid)), source=0.0_dp)
  call add_lines(lines, grid, cutoff, cross_section, sdgts=6)

  ! 3. The ideal gas law gives the molecules of CO in a cm^3, and Beer's law the transmittance.
  density = fraction * pressure * pascals_per_atm / (boltzmann * temperature) / cm3_per_m3
  print '(a)', '# wavenumber (1/cm), transmittance'
  print '(f15.8, es16.6e3)', (grid(j), exp(-cross_section(j) * density * length), j = 1, size(grid))

contains

  ! partition_ratio is the partition sum at the reference temperature over that in the cell.
  pure type(faddeyeva_line) function scaled(one, partition_ratio) result(line)
    type(transition), intent(in) :: one
    real(dp), intent(in) :: partition_ratio
    real(dp) :: population, emission, width
    ! The strength follows the population of the lower level, less the stimulated emission.
    population = partition_ratio * exp(-c2 * one%energy * (1 / temperature - 1 / reference_temperature))
    emission = (1 - exp(-c2 * one%wavenumber / temperature)) / (1 - exp(-c2 * one%wavenumber / reference_temperature))
    line%strength = one%strength * population * emission
    ! Collisions with air and with the gas itself both widen a line. HITRAN's format has only the shift by air.
    width = (1 - fraction) * one%air_hwhm + fraction * one%self_hwhm
    line%lorentz_hwhm = width * pressure * (reference_temperature / temperature)**one%exponent
    line%center = one%wavenumber + (1 - fraction) * one%air_shift * pressure
    line%doppler_hwhm = doppler_hwhm(one, temperature)
    line%mixing = 0
  end function

  subroutine get_lines()
    character(4096) :: path
    character(:), allocatable :: gas, problem
    call get_command_argument(1, path)
    if (command_argument_count() > 1 .or. path(1:1) == '-') call fail('usage: gas_cell [FILE]')
    if (command_argument_count() == 0) then
      listed = fundamental_band()
    else
      gas = 'CO'
      call read_hitran(trim(path), gas, listed, problem)
      if (allocated(problem)) call fail(problem)
    end if
  end subroutine

  subroutine fail(message)
    character(*), intent(in) :: message
    write (error_unit, '(2a)') 'gas_cell: ', message
    flush (error_unit)
    stop 1
  end subroutine
end program gas_cell
