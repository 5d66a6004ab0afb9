! Reading the lines of one gas from a file in HITRAN's format. Only columns 1 to 67 of a record are used.
module hitran
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use, intrinsic :: iso_fortran_env, only: iostat_end
  use air, only: transition
  use isotopologues, only: mass_of, name_of
  implicit none
  private
  public :: read_hitran, parse_number

  integer, parameter :: columns = 67, last_molecule = 99
  character(*), parameter :: digits = '0123456789'
  character(*), parameter :: expected = '; expected HITRAN''s format, whose columns 1-67 are ' // &
    '(I2, A1, F12.6, 2E10.3, 2F5.4, F10.4, F4.2, F8.6)'

contains

  ! gas is a name such as CO2, or HITRAN's number for it. It may be blank if the file has only one gas. It is given back
  ! as the name. On failure, problem is allocated and says where and why.
  subroutine read_hitran(path, gas, listed, problem)
    character(*), intent(in) :: path
    character(:), allocatable, intent(inout) :: gas
    type(transition), allocatable, intent(out) :: listed(:)
    character(:), allocatable, intent(out) :: problem
    character(1000) :: record, message
    type(transition) :: line
    integer :: unit, status, number, taken, molecule, chosen, counts(0:last_molecule)

    open (newunit=unit, file=path, status='old', action='read', iostat=status, iomsg=message)
    if (status /= 0) then
      problem = path // ': ' // trim(message)
      return
    end if
    allocate (listed(64))
    chosen = molecule_called(gas)
    counts = 0
    taken = 0
    number = 0
    do while (.not. allocated(problem))
      number = number + 1
      read (unit, '(a)', iostat=status, iomsg=message) record
      if (status == iostat_end) exit
      if (status /= 0) then
        problem = trim(message)
        exit
      end if
      call tidy(record)
      if (record == '') cycle
      call parse_record(trim(record), molecule, line, problem)
      if (allocated(problem)) exit
      counts(molecule) = counts(molecule) + 1
      if (gas /= '' .and. molecule /= chosen) cycle
      if (line%mass <= 0) problem = 'no mass is known for molecule ' // text(molecule) // ', isotopologue ' // record(3:3)
      if (taken == size(listed)) call resize(listed, 2 * taken)
      taken = taken + 1
      listed(taken) = line
    end do
    close (unit)
    call resize(listed, taken)

    if (allocated(problem)) then
      problem = path // ', line ' // text(number) // ': ' // problem
    else if (all(counts == 0)) then
      problem = path // ': there are no records'
    else if (taken == 0) then
      problem = path // ': there are no lines of ' // gas // ', only ' // census(counts)
    else if (gas == '' .and. count(counts > 0) > 1) then
      problem = path // ': there are several gases: ' // census(counts) // '; choose one with --gas'
    else
      gas = name_of(merge(molecule, chosen, gas == ''))
    end if
  end subroutine

  ! By its name in any case, or by its number. It is -1 if there is no such molecule.
  pure integer function molecule_called(gas) result(molecule)
    character(*), intent(in) :: gas
    do molecule = last_molecule, 0, -1
      if (upper_case(gas) == upper_case(name_of(molecule)) .or. gas == text(molecule)) return
    end do
  end function

  ! Such as "864 of H2O, 573 of CO".
  pure function census(counts)
    integer, intent(in) :: counts(0:last_molecule)
    character(:), allocatable :: census
    integer :: molecule
    census = ''
    do molecule = 0, last_molecule
      if (counts(molecule) > 0) census = census // ', ' // text(counts(molecule)) // ' of ' // name_of(molecule)
    end do
    census = census(3:)
  end function

  ! An array expression would do this on the stack under some flags.
  pure subroutine resize(listed, length)
    type(transition), allocatable, intent(inout) :: listed(:)
    integer, intent(in) :: length
    type(transition), allocatable :: resized(:)
    allocate (resized(length))
    resized(:min(length, size(listed))) = listed(:min(length, size(listed)))
    call move_alloc(resized, listed)
  end subroutine

  ! Drops what editors add: a byte-order mark (one for each file that was joined), and white space at the end.
  pure subroutine tidy(record)
    character(*), intent(inout) :: record
    if (record(:3) == char(239) // char(187) // char(191)) record = record(4:)
    record(verify(record, ' ' // achar(9) // achar(13), back=.true.) + 1:) = ''
  end subroutine

  subroutine parse_record(record, molecule, line, problem)
    character(*), intent(in) :: record
    integer, intent(out) :: molecule
    type(transition), intent(out) :: line
    character(:), allocatable, intent(inout) :: problem

    molecule = 0
    if (is_packed(record)) then
      problem = 'the file is compressed; unpack it first'
    else if (index(record, achar(0)) > 0) then
      problem = 'the file is UTF-16 or not text; save it as ASCII or UTF-8'
    else if (len(record) < columns) then
      problem = 'the record has ' // text(len(record)) // ' columns' // expected
    else if (is_from_aer(record)) then
      problem = 'the record is in the 100-column format of AER, or of HITRAN before 2004; expected HITRAN''s present format'
    else if (verify(record(1:1), ' ' // digits) > 0 .or. verify(record(2:2), digits) > 0) then
      problem = 'the molecule in columns 1-2 is not a number: "' // record(1:2) // '"' // expected
    else if (holds_a_record(record(columns + 1:))) then
      problem = 'a second record follows on the same line'
    end if
    if (allocated(problem)) return

    read (record(1:2), '(i2)') molecule
    ! HITRAN writes isotopologue 10 as 0, and those after it as letters.
    line%isotopologue = index('1234567890ABCDEFGH', record(3:3))
    line%mass = mass_of(molecule, line%isotopologue)
    call field('wavenumber', 4, 15, 1e-6_dp, 1e5_dp, line%wavenumber)
    call field('intensity', 16, 25, 0.0_dp, 1.0_dp, line%strength)
    call field('air-broadened half width', 36, 40, 0.0_dp, 10.0_dp, line%air_hwhm)
    call field('self-broadened half width', 41, 45, 0.0_dp, 10.0_dp, line%self_hwhm)
    call field('lower energy', 46, 55, -1e6_dp, 1e6_dp, line%energy)
    call field('temperature exponent', 56, 59, -10.0_dp, 10.0_dp, line%exponent)
    call field('air pressure shift', 60, 67, -10.0_dp, 10.0_dp, line%air_shift)
    ! HITRAN writes 0 for a self-broadened width that is unknown.
    if (line%self_hwhm <= 0) line%self_hwhm = line%air_hwhm
  contains
    subroutine field(name, first, last, least, most, value)
      character(*), intent(in) :: name
      integer, intent(in) :: first, last
      real(dp), intent(in) :: least, most
      real(dp), intent(out) :: value
      character(:), allocatable :: cause
      if (.not. parse_number(record(first:last), value)) then
        cause = 'is not a number'
      else if (value < least .or. value > most) then
        cause = 'is out of range'
      else
        return
      end if
      if (allocated(problem)) return
      problem = 'the ' // name // ' in columns ' // text(first) // '-' // text(last) // ' ' // cause // &
        ': "' // record(first:last) // '"' // expected
    end subroutine
  end subroutine

  ! By gzip, bzip2, zip or xz.
  pure logical function is_packed(record)
    character(*), intent(in) :: record
    is_packed = any([index(record, char(31) // char(139)), index(record, 'BZh'), &
      index(record, 'PK' // char(3) // char(4)), index(record, char(253) // '7zXZ')] == 1)
  end function

  ! AER's lists start each line as HITRAN does, but have records of line mixing among them, which are no lines.
  ! Their records have 100 columns, with integers that end in columns 70, 73 and 100.
  pure logical function is_from_aer(record)
    character(*), intent(in) :: record
    is_from_aer = len(record) == 100
    if (is_from_aer) is_from_aer = verify(record(70:70) // record(73:73) // record(100:100), digits) == 0
  end function

  ! As after joining files of which one lacks its last newline. The sign of a record is the decimal points of its
  ! intensity, Einstein coefficient, lower energy and exponent, in columns 18, 28, 51 and 57.
  pure logical function holds_a_record(rest)
    character(*), intent(in) :: rest
    integer :: k
    holds_a_record = .false.
    do k = 0, len(rest) - 57
      if (rest(k + 18:k + 18) /= '.') cycle
      if (rest(k + 28:k + 28) // rest(k + 51:k + 51) // rest(k + 57:k + 57) == '...') holds_a_record = .true.
    end do
  end function

  ! Stricter than a plain read, which takes blanks for zero and stops at a comma or a slash.
  logical function parse_number(word, value) result(valid)
    character(*), intent(in) :: word
    real(dp), intent(out) :: value
    integer :: status
    value = 0
    valid = scan(word, digits) > 0 .and. verify(trim(adjustl(word)), digits // '.+-eEdD') == 0
    if (.not. valid) return
    read (word, *, iostat=status) value
    valid = status == 0
  end function

  pure function upper_case(word) result(upper)
    character(*), intent(in) :: word
    character(len(word)) :: upper
    integer :: k
    upper = word
    do k = 1, len(word)
      if (lge(word(k:k), 'a') .and. lle(word(k:k), 'z')) upper(k:k) = achar(iachar(word(k:k)) - 32)
    end do
  end function

  pure function text(number)
    integer, intent(in) :: number
    character(:), allocatable :: text
    character(20) :: buffer
    write (buffer, '(i0)') number
    text = trim(buffer)
  end function
end module hitran
