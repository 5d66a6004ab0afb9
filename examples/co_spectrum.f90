! The absorption cross-section of a gas in air at 296 K, as a table on standard output.
program co_spectrum
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use, intrinsic :: iso_fortran_env, only: error_unit
  use air, only: cutoff, line_in_air, make_grid, perrin_hartmann, transition
  use carbon_monoxide, only: fundamental_band
  use faddeyeva, only: add_lines, faddeyeva_line, faddeyeva_wing_segment
  use hitran, only: parse_number, read_hitran
  implicit none

  character(*), parameter :: usage = 'usage: co_spectrum [--lines] [--chi] [--gas NAME] [FILE] [PRESSURE]' // new_line('a') // &
    '  FILE      lines in HITRAN''s format; without it, CO''s fundamental band' // new_line('a') // &
    '  PRESSURE  in atm, from 0 to 1000; 1 by default' // new_line('a') // &
    '  --chi     multiply the wings by Perrin and Hartmann''s factor for carbon dioxide' // new_line('a') // &
    '  --gas     the gas to take from a file that has several, such as CO2' // new_line('a') // &
    '  --lines   list the lines instead of summing them'
  type(transition), allocatable :: listed(:)
  type(faddeyeva_line), allocatable :: lines(:)
  type(faddeyeva_wing_segment), allocatable :: wing(:)
  real(dp), allocatable :: grid(:), cross_section(:)
  character(:), allocatable :: path, gas, problem
  character(40) :: row_format
  real(dp) :: pressure
  logical :: list_lines
  integer :: j, decimals

  call read_arguments()
  if (allocated(path)) then
    call read_hitran(path, gas, listed, problem)
    if (allocated(problem)) call fail(problem)
  else
    if (gas /= '') call fail('--gas needs a file' // new_line('a') // usage)
    listed = fundamental_band()
    gas = 'CO'
  end if
  allocate (lines(size(listed)))
  do j = 1, size(listed)
    lines(j) = line_in_air(listed(j), pressure)
  end do

  if (.not. list_lines) then
    call make_grid(lines, grid, decimals)
    if (.not. allocated(grid)) call fail('the lines are too narrow for a table of their whole range; try fewer, or more pressure')
  end if

  print '(3a, i0, a, es10.3, a)', '# ', gas, ', ', size(lines), ' lines, at 296 K and', pressure, ' atm'
  if (list_lines) then
    print '(a)', '# center, strength, doppler_hwhm, lorentz_hwhm, mixing'
    print '(5es25.16e3)', lines
  else
    allocate (cross_section(size(grid)), source=0.0_dp)
    call add_lines(lines, grid, cutoff, cross_section, sdgts=6, threads=0, wing=wing)
    print '(a)', '# wavenumber (1/cm), cross-section (cm^2/molecule)'
    write (row_format, '(a, i0, a, i0, a)') '(f', 8 + decimals, '.', decimals, ', es15.5e3)'
    print row_format, (grid(j), cross_section(j), j = 1, size(grid))
  end if

contains

  subroutine read_arguments()
    character(4096) :: word
    real(dp) :: number
    logical :: has_pressure
    integer :: k
    pressure = 1
    has_pressure = .false.
    list_lines = .false.
    allocate (wing(0))
    gas = ''
    k = 0
    do while (k < command_argument_count())
      k = k + 1
      call get_command_argument(k, word)
      if (word == '--lines') then
        list_lines = .true.
      else if (word == '--gas') then
        k = k + 1
        call get_command_argument(k, word)
        gas = trim(word)
        if (gas == '') call fail('--gas needs a name' // new_line('a') // usage)
      else if (word == '--chi') then
        wing = perrin_hartmann()
      else if (word == '--help' .or. word == '-h') then
        print '(a)', usage
        stop
      else if (parse_number(trim(word), number)) then
        if (has_pressure .or. number < 0 .or. number > 1000) call fail('bad pressure ' // trim(word) // new_line('a') // usage)
        pressure = number
        has_pressure = .true.
      else if (word(1:1) == '-' .or. allocated(path)) then
        call fail('unexpected argument ' // trim(word) // new_line('a') // usage)
      else
        path = trim(word)
      end if
    end do
  end subroutine

  subroutine fail(message)
    character(*), intent(in) :: message
    write (error_unit, '(2a)') 'co_spectrum: ', message
    flush (error_unit)
    stop 1
  end subroutine
end program co_spectrum
