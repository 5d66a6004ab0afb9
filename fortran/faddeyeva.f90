


! Generated from templates/faddeyeva.fypp by `make generate`. Do not edit.
! Part of faddeyeva, under the MIT licence. Link with -lfaddeyeva.
!
! Line shapes and the error-function family, in both kinds. Widths are half widths at half maximum.
! sdgts is optional everywhere, and is by default the most that the kind allows.
!
! Elemental functions, which run the vector kernel when the first argument alone has rank 1:
!   voigt(x, y, sdgts)                                          V = Re w(x + iy)
!   voigt_profile(offset, doppler_hwhm, lorentz_hwhm, sdgts)    the profile of unit area
!   erf, erfc, erfcx, erfi, dawson, plasma_z, plasma_z_prime    each of (z, sdgts)
! Other elemental procedures:
!   erfcx, erfi, dawson                                         each of a real x
!   voigt_hwhm(doppler_hwhm, lorentz_hwhm)
!   call voigt_profile_gradient(offset, doppler_hwhm, lorentz_hwhm, profile, d_offset, d_doppler, d_lorentz, sdgts)
! On arrays:
!   call voigt_array(x, y, v, l, sdgts, stat)
!   call add_lines(lines, grid, cutoff, spectrum, sdgts, threads, stat, fault, fault_index)
module faddeyeva
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_f_pointer, c_float, c_int, c_int32_t, c_int64_t, &
    c_loc, c_null_char, c_null_ptr, c_ptr, c_size_t
  implicit none
  private
  public :: voigt, voigt_array, voigt_profile, voigt_profile_gradient, voigt_hwhm, add_lines
  public :: erf, erfc, erfcx, erfi, dawson, plasma_z, plasma_z_prime
  public :: faddeyeva_backend, faddeyeva_version

  ! The line adds strength times the profile, with V + mixing*L in place of V.
  type, bind(c), public :: faddeyeva_line
    real(c_double) :: center, strength, doppler_hwhm, lorentz_hwhm
    real(c_double) :: mixing = 0
  end type

  ! The argument that add_lines refused.
  integer, parameter, public :: faddeyeva_fault_none = 0, faddeyeva_fault_lines = 1, faddeyeva_fault_grid = 2, &
    faddeyeva_fault_cutoff = 3, faddeyeva_fault_threads = 4, faddeyeva_fault_spectrum = 5

  integer, parameter :: overflow = -1, invalid = -2
  integer(c_size_t), parameter :: chunk = 256

  interface voigt
    module procedure voigt_s0, voigt_s1
    module procedure voigt_d0, voigt_d1
  end interface

  interface voigt_array
    module procedure voigt_array_s
    module procedure voigt_array_d
  end interface

  interface voigt_profile
    module procedure voigt_profile_s0, voigt_profile_s1
    module procedure voigt_profile_d0, voigt_profile_d1
  end interface

  interface voigt_profile_gradient
    module procedure voigt_profile_gradient_s0, voigt_profile_gradient_s1
    module procedure voigt_profile_gradient_d0, voigt_profile_gradient_d1
  end interface

  interface voigt_hwhm
    module procedure voigt_hwhm_s
    module procedure voigt_hwhm_d
  end interface

  interface erf
    module procedure erf_s0, erf_s1
    module procedure erf_d0, erf_d1
  end interface

  interface erfc
    module procedure erfc_s0, erfc_s1
    module procedure erfc_d0, erfc_d1
  end interface

  interface erfcx
    module procedure erfcx_s0, erfcx_s1, erfcx_s_real
    module procedure erfcx_d0, erfcx_d1, erfcx_d_real
  end interface

  interface erfi
    module procedure erfi_s0, erfi_s1, erfi_s_real
    module procedure erfi_d0, erfi_d1, erfi_d_real
  end interface

  interface dawson
    module procedure dawson_s0, dawson_s1, dawson_s_real
    module procedure dawson_d0, dawson_d1, dawson_d_real
  end interface

  interface plasma_z
    module procedure plasma_z_s0, plasma_z_s1
    module procedure plasma_z_d0, plasma_z_d1
  end interface

  interface plasma_z_prime
    module procedure plasma_z_prime_s0, plasma_z_prime_s1
    module procedure plasma_z_prime_d0, plasma_z_prime_d1
  end interface

  ! The array calls are subroutines that ignore the returned status, because a pure function may not have outputs.
  interface
    pure subroutine c_w_s(x, y, sdgts, w, dvdx, dvdy, stat) bind(c, name='faddeyeva_v2_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      type(c_ptr), value :: w, dvdx, dvdy, stat
    end subroutine
    pure subroutine c_row_s(n, x, y, sdgts, v, l) bind(c, name='faddeyeva_voigt_array_s')
      import :: c_float, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      real(c_float), intent(in) :: x(*)
      real(c_float), value :: y
      integer(c_int), value :: sdgts
      real(c_float), intent(out) :: v(*)
      type(c_ptr), value :: l
    end subroutine
    pure real(c_float) function c_profile_s(offset, doppler, lorentz, sdgts, gradient) bind(c, name='faddeyeva_profile_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: offset, doppler, lorentz
      integer(c_int), value :: sdgts
      type(c_ptr), value :: gradient
    end function
    pure subroutine c_profiles_s(n, offset, doppler, lorentz, sdgts, profile, gradient) &
        bind(c, name='faddeyeva_profile_array_s')
      import :: c_float, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      real(c_float), intent(in) :: offset(*)
      real(c_float), value :: doppler, lorentz
      integer(c_int), value :: sdgts
      real(c_float), intent(out) :: profile(*)
      type(c_ptr), value :: gradient
    end subroutine
    pure real(c_float) function c_hwhm_s(doppler, lorentz) bind(c, name='faddeyeva_profile_hwhm_s')
      import :: c_float
      real(c_float), value :: doppler, lorentz
    end function
    pure subroutine c_erf_s(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erf_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erf_array_s(n, z, sdgts, out, stat) bind(c, name='faddeyeva_erf_array_s')
      import :: c_float, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      complex(c_float), intent(in) :: z(*)
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out(*)
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfc_s(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erfc_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfc_array_s(n, z, sdgts, out, stat) bind(c, name='faddeyeva_erfc_array_s')
      import :: c_float, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      complex(c_float), intent(in) :: z(*)
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out(*)
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfcx_s(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erfcx_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfcx_array_s(n, z, sdgts, out, stat) bind(c, name='faddeyeva_erfcx_array_s')
      import :: c_float, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      complex(c_float), intent(in) :: z(*)
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out(*)
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfi_s(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erfi_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfi_array_s(n, z, sdgts, out, stat) bind(c, name='faddeyeva_erfi_array_s')
      import :: c_float, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      complex(c_float), intent(in) :: z(*)
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out(*)
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_dawson_s(x, y, sdgts, out, stat) bind(c, name='faddeyeva_dawson_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_dawson_array_s(n, z, sdgts, out, stat) bind(c, name='faddeyeva_dawson_array_s')
      import :: c_float, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      complex(c_float), intent(in) :: z(*)
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out(*)
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_plasma_z_s(x, y, sdgts, out, stat) bind(c, name='faddeyeva_plasma_z_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_plasma_z_array_s(n, z, sdgts, out, stat) bind(c, name='faddeyeva_plasma_z_array_s')
      import :: c_float, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      complex(c_float), intent(in) :: z(*)
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out(*)
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_plasma_z_prime_s(x, y, sdgts, out, stat) bind(c, name='faddeyeva_plasma_z_prime_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_plasma_z_prime_array_s(n, z, sdgts, out, stat) bind(c, name='faddeyeva_plasma_z_prime_array_s')
      import :: c_float, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      complex(c_float), intent(in) :: z(*)
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out(*)
      type(c_ptr), value :: stat
    end subroutine
    pure real(c_float) function c_erfcx_real_s(x) bind(c, name='faddeyeva_erfcx_real_s')
      import :: c_float
      real(c_float), value :: x
    end function
    pure real(c_float) function c_erfi_real_s(x) bind(c, name='faddeyeva_erfi_real_s')
      import :: c_float
      real(c_float), value :: x
    end function
    pure real(c_float) function c_dawson_real_s(x) bind(c, name='faddeyeva_dawson_real_s')
      import :: c_float
      real(c_float), value :: x
    end function
    pure subroutine c_w_d(x, y, sdgts, w, dvdx, dvdy, stat) bind(c, name='faddeyeva_v2_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      type(c_ptr), value :: w, dvdx, dvdy, stat
    end subroutine
    pure subroutine c_row_d(n, x, y, sdgts, v, l) bind(c, name='faddeyeva_voigt_array_d')
      import :: c_double, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), value :: y
      integer(c_int), value :: sdgts
      real(c_double), intent(out) :: v(*)
      type(c_ptr), value :: l
    end subroutine
    pure real(c_double) function c_profile_d(offset, doppler, lorentz, sdgts, gradient) bind(c, name='faddeyeva_profile_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: offset, doppler, lorentz
      integer(c_int), value :: sdgts
      type(c_ptr), value :: gradient
    end function
    pure subroutine c_profiles_d(n, offset, doppler, lorentz, sdgts, profile, gradient) &
        bind(c, name='faddeyeva_profile_array_d')
      import :: c_double, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: offset(*)
      real(c_double), value :: doppler, lorentz
      integer(c_int), value :: sdgts
      real(c_double), intent(out) :: profile(*)
      type(c_ptr), value :: gradient
    end subroutine
    pure real(c_double) function c_hwhm_d(doppler, lorentz) bind(c, name='faddeyeva_profile_hwhm_d')
      import :: c_double
      real(c_double), value :: doppler, lorentz
    end function
    pure subroutine c_erf_d(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erf_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erf_array_d(n, z, sdgts, out, stat) bind(c, name='faddeyeva_erf_array_d')
      import :: c_double, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      complex(c_double), intent(in) :: z(*)
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out(*)
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfc_d(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erfc_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfc_array_d(n, z, sdgts, out, stat) bind(c, name='faddeyeva_erfc_array_d')
      import :: c_double, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      complex(c_double), intent(in) :: z(*)
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out(*)
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfcx_d(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erfcx_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfcx_array_d(n, z, sdgts, out, stat) bind(c, name='faddeyeva_erfcx_array_d')
      import :: c_double, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      complex(c_double), intent(in) :: z(*)
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out(*)
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfi_d(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erfi_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfi_array_d(n, z, sdgts, out, stat) bind(c, name='faddeyeva_erfi_array_d')
      import :: c_double, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      complex(c_double), intent(in) :: z(*)
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out(*)
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_dawson_d(x, y, sdgts, out, stat) bind(c, name='faddeyeva_dawson_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_dawson_array_d(n, z, sdgts, out, stat) bind(c, name='faddeyeva_dawson_array_d')
      import :: c_double, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      complex(c_double), intent(in) :: z(*)
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out(*)
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_plasma_z_d(x, y, sdgts, out, stat) bind(c, name='faddeyeva_plasma_z_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_plasma_z_array_d(n, z, sdgts, out, stat) bind(c, name='faddeyeva_plasma_z_array_d')
      import :: c_double, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      complex(c_double), intent(in) :: z(*)
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out(*)
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_plasma_z_prime_d(x, y, sdgts, out, stat) bind(c, name='faddeyeva_plasma_z_prime_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_plasma_z_prime_array_d(n, z, sdgts, out, stat) bind(c, name='faddeyeva_plasma_z_prime_array_d')
      import :: c_double, c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      complex(c_double), intent(in) :: z(*)
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out(*)
      type(c_ptr), value :: stat
    end subroutine
    pure real(c_double) function c_erfcx_real_d(x) bind(c, name='faddeyeva_erfcx_real_d')
      import :: c_double
      real(c_double), value :: x
    end function
    pure real(c_double) function c_erfi_real_d(x) bind(c, name='faddeyeva_erfi_real_d')
      import :: c_double
      real(c_double), value :: x
    end function
    pure real(c_double) function c_dawson_real_d(x) bind(c, name='faddeyeva_dawson_real_d')
      import :: c_double
      real(c_double), value :: x
    end function
    integer(c_int) function c_add_lines(n_lines, lines, n, grid, cutoff, sdgts, threads, spectrum) &
        bind(c, name='faddeyeva_add_lines')
      import :: c_double, c_int, c_size_t, faddeyeva_line
      integer(c_size_t), value :: n_lines, n
      type(faddeyeva_line), intent(in) :: lines(*)
      real(c_double), intent(in) :: grid(*)
      real(c_double), value :: cutoff
      integer(c_int), value :: sdgts, threads
      real(c_double), intent(inout) :: spectrum(*)
    end function
    integer(c_int) function c_check_lines(n_lines, lines, n, grid, cutoff, threads, position) &
        bind(c, name='faddeyeva_check_lines')
      import :: c_double, c_int, c_size_t, faddeyeva_line
      integer(c_size_t), value :: n_lines, n
      type(faddeyeva_line), intent(in) :: lines(*)
      real(c_double), intent(in) :: grid(*)
      real(c_double), value :: cutoff
      integer(c_int), value :: threads
      integer(c_size_t), intent(out) :: position
    end function
    type(c_ptr) function c_backend() bind(c, name='faddeyeva_backend')
      import :: c_ptr
    end function
    type(c_ptr) function c_version() bind(c, name='faddeyeva_version')
      import :: c_ptr
    end function
  end interface

contains

  pure function c_digits(sdgts, default)
    integer, intent(in), optional :: sdgts
    integer, value :: default
    integer(c_int) :: c_digits
    c_digits = int(default, c_int)
    if (present(sdgts)) then
      c_digits = int(sdgts, c_int)
      if (kind(sdgts) /= c_int) c_digits = int(max(-1, min(99, sdgts)), c_int)
    end if
  end function c_digits

  function from_c(address) result(text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(address, letters, [64])
    text = ''
    do while (letters(len(text) + 1) /= c_null_char)
      text = text // letters(len(text) + 1)
    end do
  end function

  function faddeyeva_backend() result(text)
    character(:), allocatable :: text
    text = from_c(c_backend())
  end function

  function faddeyeva_version() result(text)
    character(:), allocatable :: text
    text = from_c(c_version())
  end function

  ! Adds each line to spectrum(j) wherever |grid(j) - center| <= cutoff. threads is 1 by default, and 0 uses every core.
  ! After a refusal, stat is -2, fault names the argument, and fault_index is the position in lines or grid.
  ! Without stat, a refusal stops the program with a message.
  subroutine add_lines(lines, grid, cutoff, spectrum, sdgts, threads, stat, fault, fault_index)
    type(faddeyeva_line), intent(in) :: lines(:)
    real(c_double), intent(in) :: grid(:), cutoff
    real(c_double), intent(inout) :: spectrum(:)
    integer, intent(in), optional :: sdgts, threads
    integer, intent(out), optional :: stat, fault, fault_index
    integer(c_size_t) :: n_lines, n, position
    integer(c_int) :: workers
    integer :: status, culprit

    n_lines = size(lines, kind=c_size_t)
    n = size(grid, kind=c_size_t)
    workers = 1
    if (present(threads)) workers = int(max(-1, min(65536, threads)), c_int)
    status = invalid
    if (size(spectrum, kind=c_size_t) == n) then
      status = c_add_lines(n_lines, lines, n, grid, cutoff, c_digits(sdgts, 13), workers, spectrum)
    end if

    culprit = faddeyeva_fault_none
    position = 0
    if (status == invalid) then
      culprit = c_check_lines(n_lines, lines, n, grid, cutoff, workers, position)
      if (culprit == faddeyeva_fault_none) culprit = faddeyeva_fault_spectrum
      if (culprit <= faddeyeva_fault_grid) position = position + 1
    end if
    if (present(fault)) fault = culprit
    if (present(fault_index)) fault_index = int(position)
    if (present(stat)) then
      stat = status
    else if (status <= invalid) then
      select case (culprit)
      case (faddeyeva_fault_lines)
        error stop 'add_lines: a line is not finite, or has a negative width or none; stat and fault_index tell which'
      case (faddeyeva_fault_grid)
        error stop 'add_lines: the grid is not finite and ascending; stat and fault_index tell where'
      case (faddeyeva_fault_cutoff)
        error stop 'add_lines: the cutoff is negative or NaN'
      case (faddeyeva_fault_threads)
        error stop 'add_lines: threads is negative'
      case (faddeyeva_fault_spectrum)
        error stop 'add_lines: spectrum is not a separate array of the size of grid'
      case default
        error stop 'add_lines: there is no memory to sort the lines'
      end select
    end if
  end subroutine

  elemental real(c_float) function voigt_s0(x, y, sdgts) result(v)
    real(c_float), intent(in) :: x, y
    integer, intent(in), optional :: sdgts
    complex(c_float), target :: w
    call c_w_s(x, y, c_digits(sdgts, 6), c_loc(w), c_null_ptr, c_null_ptr, c_null_ptr)
    v = real(w)
  end function

  pure function voigt_s1(x, y, sdgts) result(v)
    real(c_float), intent(in) :: x(:), y
    integer, intent(in), optional :: sdgts
    real(c_float) :: v(size(x))
    call c_row_s(size(x, kind=c_size_t), x, y, c_digits(sdgts, 6), v, c_null_ptr)
  end function

  ! V, and L if l is present, at each x and one y. If the sizes differ, stat is -2 and the outputs are NaN.
  pure subroutine voigt_array_s(x, y, v, l, sdgts, stat)
    real(c_float), intent(in) :: x(:), y
    real(c_float), intent(out) :: v(:)
    real(c_float), intent(out), optional, target, contiguous :: l(:)
    integer, intent(in), optional :: sdgts
    integer, intent(out), optional :: stat
    integer(c_int32_t), parameter :: largest = transfer(huge(y), 0_c_int32_t)
    type(c_ptr) :: l_address
    logical :: fits

    fits = size(v) == size(x)
    if (present(l)) fits = fits .and. size(l) == size(x)
    if (.not. fits) then
      v = transfer(-1_c_int32_t, 1.0_c_float)
      if (present(l)) l = transfer(-1_c_int32_t, 1.0_c_float)
      if (present(stat)) stat = invalid
      return
    end if
    l_address = c_null_ptr
    if (present(l) .and. size(x) > 0) l_address = c_loc(l(1))
    call c_row_s(size(x, kind=c_size_t), x, y, c_digits(sdgts, 6), v, l_address)

    if (.not. present(stat)) return
    stat = merge(1, merge(2, 0, c_digits(sdgts, 6) > 6), c_digits(sdgts, 6) < 4)
    if (transfer(y, largest) >= 0 .or. magnitude(y) > largest + 1) return
    if (any(magnitude(v) > largest .and. magnitude(x) <= largest + 1)) stat = overflow
    if (present(l)) then
      if (any(magnitude(l) == largest + 1)) stat = overflow
    end if
  contains
    ! Comparing bits cannot trap. Infinity comes next after the largest number, and NaN after that.
    elemental integer(c_int32_t) function magnitude(number)
      real(c_float), intent(in) :: number
      magnitude = iand(transfer(number, largest), huge(largest))
    end function
  end subroutine

  elemental real(c_float) function voigt_profile_s0(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_float), intent(in) :: offset, doppler_hwhm, lorentz_hwhm
    integer, intent(in), optional :: sdgts
    profile = c_profile_s(offset, doppler_hwhm, lorentz_hwhm, c_digits(sdgts, 6), c_null_ptr)
  end function

  pure function voigt_profile_s1(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_float), intent(in) :: offset(:), doppler_hwhm, lorentz_hwhm
    integer, intent(in), optional :: sdgts
    real(c_float) :: profile(size(offset))
    call c_profiles_s(size(offset, kind=c_size_t), offset, doppler_hwhm, lorentz_hwhm, c_digits(sdgts, 6), profile, c_null_ptr)
  end function

  elemental subroutine voigt_profile_gradient_s0(offset, doppler_hwhm, lorentz_hwhm, profile, &
      d_offset, d_doppler, d_lorentz, sdgts)
    real(c_float), intent(in) :: offset, doppler_hwhm, lorentz_hwhm
    real(c_float), intent(out) :: profile, d_offset, d_doppler, d_lorentz
    integer, intent(in), optional :: sdgts
    real(c_float), target :: values(1), gradient(3)
    call c_profiles_s(1_c_size_t, [offset], doppler_hwhm, lorentz_hwhm, c_digits(sdgts, 6), values, c_loc(gradient))
    profile = values(1)
    d_offset = gradient(1)
    d_doppler = gradient(2)
    d_lorentz = gradient(3)
  end subroutine

  ! If the sizes differ, the outputs are NaN.
  pure subroutine voigt_profile_gradient_s1(offset, doppler_hwhm, lorentz_hwhm, profile, &
      d_offset, d_doppler, d_lorentz, sdgts)
    real(c_float), intent(in) :: offset(:), doppler_hwhm, lorentz_hwhm
    real(c_float), intent(out) :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    integer, intent(in), optional :: sdgts
    real(c_float), target :: gradient(3, chunk)
    integer(c_size_t) :: first, last, n

    if (any([size(profile), size(d_offset), size(d_doppler), size(d_lorentz)] /= size(offset))) then
      profile = transfer(-1_c_int32_t, 1.0_c_float)
      d_offset = transfer(-1_c_int32_t, 1.0_c_float)
      d_doppler = transfer(-1_c_int32_t, 1.0_c_float)
      d_lorentz = transfer(-1_c_int32_t, 1.0_c_float)
      return
    end if
    do first = 1, size(offset, kind=c_size_t), chunk
      last = min(first + chunk - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      call c_profiles_s(n, offset(first:last), doppler_hwhm, lorentz_hwhm, c_digits(sdgts, 6), &
        profile(first:last), c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
    end do
  end subroutine

  elemental real(c_float) function voigt_hwhm_s(doppler_hwhm, lorentz_hwhm) result(hwhm)
    real(c_float), intent(in) :: doppler_hwhm, lorentz_hwhm
    hwhm = c_hwhm_s(doppler_hwhm, lorentz_hwhm)
  end function

  elemental complex(c_float) function erf_s0(z, sdgts) result(f)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    call c_erf_s(real(z), aimag(z), c_digits(sdgts, 6), f, c_null_ptr)
  end function

  pure function erf_s1(z, sdgts) result(f)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float) :: f(size(z))
    call c_erf_array_s(size(z, kind=c_size_t), z, c_digits(sdgts, 6), f, c_null_ptr)
  end function

  elemental complex(c_float) function erfc_s0(z, sdgts) result(f)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    call c_erfc_s(real(z), aimag(z), c_digits(sdgts, 6), f, c_null_ptr)
  end function

  pure function erfc_s1(z, sdgts) result(f)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float) :: f(size(z))
    call c_erfc_array_s(size(z, kind=c_size_t), z, c_digits(sdgts, 6), f, c_null_ptr)
  end function

  elemental complex(c_float) function erfcx_s0(z, sdgts) result(f)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    call c_erfcx_s(real(z), aimag(z), c_digits(sdgts, 6), f, c_null_ptr)
  end function

  pure function erfcx_s1(z, sdgts) result(f)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float) :: f(size(z))
    call c_erfcx_array_s(size(z, kind=c_size_t), z, c_digits(sdgts, 6), f, c_null_ptr)
  end function

  elemental complex(c_float) function erfi_s0(z, sdgts) result(f)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    call c_erfi_s(real(z), aimag(z), c_digits(sdgts, 6), f, c_null_ptr)
  end function

  pure function erfi_s1(z, sdgts) result(f)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float) :: f(size(z))
    call c_erfi_array_s(size(z, kind=c_size_t), z, c_digits(sdgts, 6), f, c_null_ptr)
  end function

  elemental complex(c_float) function dawson_s0(z, sdgts) result(f)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    call c_dawson_s(real(z), aimag(z), c_digits(sdgts, 6), f, c_null_ptr)
  end function

  pure function dawson_s1(z, sdgts) result(f)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float) :: f(size(z))
    call c_dawson_array_s(size(z, kind=c_size_t), z, c_digits(sdgts, 6), f, c_null_ptr)
  end function

  elemental complex(c_float) function plasma_z_s0(z, sdgts) result(f)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    call c_plasma_z_s(real(z), aimag(z), c_digits(sdgts, 6), f, c_null_ptr)
  end function

  pure function plasma_z_s1(z, sdgts) result(f)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float) :: f(size(z))
    call c_plasma_z_array_s(size(z, kind=c_size_t), z, c_digits(sdgts, 6), f, c_null_ptr)
  end function

  elemental complex(c_float) function plasma_z_prime_s0(z, sdgts) result(f)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    call c_plasma_z_prime_s(real(z), aimag(z), c_digits(sdgts, 6), f, c_null_ptr)
  end function

  pure function plasma_z_prime_s1(z, sdgts) result(f)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float) :: f(size(z))
    call c_plasma_z_prime_array_s(size(z, kind=c_size_t), z, c_digits(sdgts, 6), f, c_null_ptr)
  end function

  elemental real(c_float) function erfcx_s_real(x) result(f)
    real(c_float), intent(in) :: x
    f = c_erfcx_real_s(x)
  end function

  elemental real(c_float) function erfi_s_real(x) result(f)
    real(c_float), intent(in) :: x
    f = c_erfi_real_s(x)
  end function

  elemental real(c_float) function dawson_s_real(x) result(f)
    real(c_float), intent(in) :: x
    f = c_dawson_real_s(x)
  end function

  elemental real(c_double) function voigt_d0(x, y, sdgts) result(v)
    real(c_double), intent(in) :: x, y
    integer, intent(in), optional :: sdgts
    complex(c_double), target :: w
    call c_w_d(x, y, c_digits(sdgts, 13), c_loc(w), c_null_ptr, c_null_ptr, c_null_ptr)
    v = real(w)
  end function

  pure function voigt_d1(x, y, sdgts) result(v)
    real(c_double), intent(in) :: x(:), y
    integer, intent(in), optional :: sdgts
    real(c_double) :: v(size(x))
    call c_row_d(size(x, kind=c_size_t), x, y, c_digits(sdgts, 13), v, c_null_ptr)
  end function

  ! V, and L if l is present, at each x and one y. If the sizes differ, stat is -2 and the outputs are NaN.
  pure subroutine voigt_array_d(x, y, v, l, sdgts, stat)
    real(c_double), intent(in) :: x(:), y
    real(c_double), intent(out) :: v(:)
    real(c_double), intent(out), optional, target, contiguous :: l(:)
    integer, intent(in), optional :: sdgts
    integer, intent(out), optional :: stat
    integer(c_int64_t), parameter :: largest = transfer(huge(y), 0_c_int64_t)
    type(c_ptr) :: l_address
    logical :: fits

    fits = size(v) == size(x)
    if (present(l)) fits = fits .and. size(l) == size(x)
    if (.not. fits) then
      v = transfer(-1_c_int64_t, 1.0_c_double)
      if (present(l)) l = transfer(-1_c_int64_t, 1.0_c_double)
      if (present(stat)) stat = invalid
      return
    end if
    l_address = c_null_ptr
    if (present(l) .and. size(x) > 0) l_address = c_loc(l(1))
    call c_row_d(size(x, kind=c_size_t), x, y, c_digits(sdgts, 13), v, l_address)

    if (.not. present(stat)) return
    stat = merge(1, merge(2, 0, c_digits(sdgts, 13) > 13), c_digits(sdgts, 13) < 4)
    if (transfer(y, largest) >= 0 .or. magnitude(y) > largest + 1) return
    if (any(magnitude(v) > largest .and. magnitude(x) <= largest + 1)) stat = overflow
    if (present(l)) then
      if (any(magnitude(l) == largest + 1)) stat = overflow
    end if
  contains
    ! Comparing bits cannot trap. Infinity comes next after the largest number, and NaN after that.
    elemental integer(c_int64_t) function magnitude(number)
      real(c_double), intent(in) :: number
      magnitude = iand(transfer(number, largest), huge(largest))
    end function
  end subroutine

  elemental real(c_double) function voigt_profile_d0(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_double), intent(in) :: offset, doppler_hwhm, lorentz_hwhm
    integer, intent(in), optional :: sdgts
    profile = c_profile_d(offset, doppler_hwhm, lorentz_hwhm, c_digits(sdgts, 13), c_null_ptr)
  end function

  pure function voigt_profile_d1(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_double), intent(in) :: offset(:), doppler_hwhm, lorentz_hwhm
    integer, intent(in), optional :: sdgts
    real(c_double) :: profile(size(offset))
    call c_profiles_d(size(offset, kind=c_size_t), offset, doppler_hwhm, lorentz_hwhm, c_digits(sdgts, 13), profile, c_null_ptr)
  end function

  elemental subroutine voigt_profile_gradient_d0(offset, doppler_hwhm, lorentz_hwhm, profile, &
      d_offset, d_doppler, d_lorentz, sdgts)
    real(c_double), intent(in) :: offset, doppler_hwhm, lorentz_hwhm
    real(c_double), intent(out) :: profile, d_offset, d_doppler, d_lorentz
    integer, intent(in), optional :: sdgts
    real(c_double), target :: values(1), gradient(3)
    call c_profiles_d(1_c_size_t, [offset], doppler_hwhm, lorentz_hwhm, c_digits(sdgts, 13), values, c_loc(gradient))
    profile = values(1)
    d_offset = gradient(1)
    d_doppler = gradient(2)
    d_lorentz = gradient(3)
  end subroutine

  ! If the sizes differ, the outputs are NaN.
  pure subroutine voigt_profile_gradient_d1(offset, doppler_hwhm, lorentz_hwhm, profile, &
      d_offset, d_doppler, d_lorentz, sdgts)
    real(c_double), intent(in) :: offset(:), doppler_hwhm, lorentz_hwhm
    real(c_double), intent(out) :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    integer, intent(in), optional :: sdgts
    real(c_double), target :: gradient(3, chunk)
    integer(c_size_t) :: first, last, n

    if (any([size(profile), size(d_offset), size(d_doppler), size(d_lorentz)] /= size(offset))) then
      profile = transfer(-1_c_int64_t, 1.0_c_double)
      d_offset = transfer(-1_c_int64_t, 1.0_c_double)
      d_doppler = transfer(-1_c_int64_t, 1.0_c_double)
      d_lorentz = transfer(-1_c_int64_t, 1.0_c_double)
      return
    end if
    do first = 1, size(offset, kind=c_size_t), chunk
      last = min(first + chunk - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      call c_profiles_d(n, offset(first:last), doppler_hwhm, lorentz_hwhm, c_digits(sdgts, 13), &
        profile(first:last), c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
    end do
  end subroutine

  elemental real(c_double) function voigt_hwhm_d(doppler_hwhm, lorentz_hwhm) result(hwhm)
    real(c_double), intent(in) :: doppler_hwhm, lorentz_hwhm
    hwhm = c_hwhm_d(doppler_hwhm, lorentz_hwhm)
  end function

  elemental complex(c_double) function erf_d0(z, sdgts) result(f)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    call c_erf_d(real(z), aimag(z), c_digits(sdgts, 13), f, c_null_ptr)
  end function

  pure function erf_d1(z, sdgts) result(f)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double) :: f(size(z))
    call c_erf_array_d(size(z, kind=c_size_t), z, c_digits(sdgts, 13), f, c_null_ptr)
  end function

  elemental complex(c_double) function erfc_d0(z, sdgts) result(f)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    call c_erfc_d(real(z), aimag(z), c_digits(sdgts, 13), f, c_null_ptr)
  end function

  pure function erfc_d1(z, sdgts) result(f)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double) :: f(size(z))
    call c_erfc_array_d(size(z, kind=c_size_t), z, c_digits(sdgts, 13), f, c_null_ptr)
  end function

  elemental complex(c_double) function erfcx_d0(z, sdgts) result(f)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    call c_erfcx_d(real(z), aimag(z), c_digits(sdgts, 13), f, c_null_ptr)
  end function

  pure function erfcx_d1(z, sdgts) result(f)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double) :: f(size(z))
    call c_erfcx_array_d(size(z, kind=c_size_t), z, c_digits(sdgts, 13), f, c_null_ptr)
  end function

  elemental complex(c_double) function erfi_d0(z, sdgts) result(f)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    call c_erfi_d(real(z), aimag(z), c_digits(sdgts, 13), f, c_null_ptr)
  end function

  pure function erfi_d1(z, sdgts) result(f)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double) :: f(size(z))
    call c_erfi_array_d(size(z, kind=c_size_t), z, c_digits(sdgts, 13), f, c_null_ptr)
  end function

  elemental complex(c_double) function dawson_d0(z, sdgts) result(f)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    call c_dawson_d(real(z), aimag(z), c_digits(sdgts, 13), f, c_null_ptr)
  end function

  pure function dawson_d1(z, sdgts) result(f)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double) :: f(size(z))
    call c_dawson_array_d(size(z, kind=c_size_t), z, c_digits(sdgts, 13), f, c_null_ptr)
  end function

  elemental complex(c_double) function plasma_z_d0(z, sdgts) result(f)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    call c_plasma_z_d(real(z), aimag(z), c_digits(sdgts, 13), f, c_null_ptr)
  end function

  pure function plasma_z_d1(z, sdgts) result(f)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double) :: f(size(z))
    call c_plasma_z_array_d(size(z, kind=c_size_t), z, c_digits(sdgts, 13), f, c_null_ptr)
  end function

  elemental complex(c_double) function plasma_z_prime_d0(z, sdgts) result(f)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    call c_plasma_z_prime_d(real(z), aimag(z), c_digits(sdgts, 13), f, c_null_ptr)
  end function

  pure function plasma_z_prime_d1(z, sdgts) result(f)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double) :: f(size(z))
    call c_plasma_z_prime_array_d(size(z, kind=c_size_t), z, c_digits(sdgts, 13), f, c_null_ptr)
  end function

  elemental real(c_double) function erfcx_d_real(x) result(f)
    real(c_double), intent(in) :: x
    f = c_erfcx_real_d(x)
  end function

  elemental real(c_double) function erfi_d_real(x) result(f)
    real(c_double), intent(in) :: x
    f = c_erfi_real_d(x)
  end function

  elemental real(c_double) function dawson_d_real(x) result(f)
    real(c_double), intent(in) :: x
    f = c_dawson_real_d(x)
  end function

end module faddeyeva
