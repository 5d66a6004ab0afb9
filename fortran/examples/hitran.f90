! Reading lines from a file in HITRAN's 160-column format.
module hitran
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use, intrinsic :: iso_fortran_env, only: iostat_end
  use air, only: line_in_air
  use faddeyeva, only: faddeyeva_line
  use isotopologues, only: mass_of, name_of
  implicit none
  private
  public :: read_hitran, parse_number

  integer, parameter :: columns = 160
  ! A record is shorter if its last statistical weight is blank, or if both are.
  integer, parameter :: lengths(*) = [columns, 153, 146, 145]

contains

  ! gases names the molecules that were met. On failure, problem is allocated and says where and why.
  subroutine read_hitran(path, pressure, lines, gases, problem)
    character(*), intent(in) :: path
    real(dp), intent(in) :: pressure
    type(faddeyeva_line), allocatable, intent(out) :: lines(:)
    character(:), allocatable, intent(out) :: gases, problem
    character(4 * columns) :: record, message
    integer :: unit, status, number, count, molecule
    logical :: met(0:99)

    open (newunit=unit, file=path, status='old', action='read', iostat=status, iomsg=message)
    if (status /= 0) then
      problem = path // ': ' // trim(message)
      return
    end if
    allocate (lines(64))
    met = .false.
    count = 0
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
      if (count == size(lines)) call resize(lines, 2 * count)
      count = count + 1
      call parse_record(trim(record), pressure, lines(count), molecule, problem)
      met(molecule) = .true.
    end do
    close (unit)

    if (allocated(problem)) then
      problem = path // ', line ' // text(number) // ': ' // problem
    else if (count == 0) then
      problem = path // ': there are no records'
    end if
    call resize(lines, count)
    gases = ''
    do molecule = 1, ubound(met, 1)
      if (met(molecule)) gases = gases // name_of(molecule) // ', '
    end do
    gases = gases(:len(gases) - 2)
  end subroutine

  ! An array expression would do this on the stack under some flags.
  pure subroutine resize(lines, count)
    type(faddeyeva_line), allocatable, intent(inout) :: lines(:)
    integer, intent(in) :: count
    type(faddeyeva_line), allocatable :: resized(:)
    allocate (resized(count))
    resized(:min(count, size(lines))) = lines(:min(count, size(lines)))
    call move_alloc(resized, lines)
  end subroutine

  ! Drops what editors add: a byte-order mark (one for each file that was joined), and white space at the end.
  pure subroutine tidy(record)
    character(*), intent(inout) :: record
    if (record(:3) == char(239) // char(187) // char(191)) record = record(4:)
    record(verify(record, ' ' // achar(9) // achar(13), back=.true.) + 1:) = ''
  end subroutine

  subroutine parse_record(record, pressure, line, molecule, problem)
    character(*), intent(in) :: record
    real(dp), intent(in) :: pressure
    type(faddeyeva_line), intent(out) :: line
    integer, intent(out) :: molecule
    character(:), allocatable, intent(inout) :: problem
    real(dp) :: wavenumber, strength, air_hwhm, air_shift, mass

    molecule = 0
    if (is_packed()) then
      problem = 'the file is compressed; unpack it first'
    else if (index(record, achar(0)) > 0) then
      problem = 'the file is UTF-16 or not text; save it as ASCII or UTF-8'
    else if (all(len(record) /= lengths) .and. .not. has_more_fields()) then
      problem = 'the record has ' // text(len(record)) // ' columns, not ' // text(columns) // &
        '; any further fields must follow a comma'
    else if (verify(record(1:1), ' 0123456789') > 0 .or. verify(record(2:2), '0123456789') > 0) then
      problem = 'the molecule in columns 1-2 is not a number: "' // record(1:2) // '"'
    end if
    if (allocated(problem)) return

    read (record(1:2), '(i2)') molecule
    ! HITRAN writes isotopologue 10 as 0, and those after it as letters.
    mass = mass_of(molecule, index('1234567890ABCDEFGH', record(3:3)))
    if (mass <= 0) then
      problem = 'no mass is known for molecule ' // text(molecule) // ', isotopologue ' // record(3:3)
      return
    end if
    call field('wavenumber', 4, 15, 1e-6_dp, 1e5_dp, wavenumber)
    call field('intensity', 16, 25, 0.0_dp, 1.0_dp, strength)
    call field('air-broadened half width', 36, 40, 0.0_dp, 10.0_dp, air_hwhm)
    call field('air pressure shift', 60, 67, -10.0_dp, 10.0_dp, air_shift)
    if (.not. allocated(problem)) line = line_in_air(mass, wavenumber, strength, air_hwhm, air_shift, pressure)
  contains
    ! By gzip, bzip2, zip or xz.
    logical function is_packed()
      is_packed = any([index(record, char(31) // char(139)), index(record, 'BZh'), &
        index(record, 'PK' // char(3) // char(4)), index(record, char(253) // '7zXZ')] == 1)
    end function

    ! HAPI puts them after a comma. A second record, joined on by mistake, would not start with one.
    logical function has_more_fields()
      has_more_fields = len(record) > columns
      if (has_more_fields) has_more_fields = record(columns + 1:columns + 1) == ','
    end function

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
        ': "' // record(first:last) // '"'
    end subroutine
  end subroutine

  ! Stricter than a plain read, which takes blanks for zero and stops at a comma or a slash.
  logical function parse_number(word, value) result(valid)
    character(*), intent(in) :: word
    real(dp), intent(out) :: value
    integer :: status
    value = 0
    valid = scan(word, '0123456789') > 0 .and. verify(trim(adjustl(word)), '0123456789.+-eEdD') == 0
    if (.not. valid) return
    read (word, *, iostat=status) value
    valid = status == 0
  end function

  pure function text(number)
    integer, intent(in) :: number
    character(:), allocatable :: text
    character(20) :: buffer
    write (buffer, '(i0)') number
    text = trim(buffer)
  end function
end module hitran
