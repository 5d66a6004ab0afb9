! Generated from templates/faddeyeva.fypp by `make generate`. Do not edit.
! Part of faddeyeva, under the MIT licence. Link with -lfaddeyeva.
!
! Line shapes and the error-function family, in both kinds. Widths are half widths at half maximum.
! sdgts is optional everywhere, and is by default the most that the kind allows.
!
! Elemental procedures, which run the vector kernel on arrays of rank 1. If those differ in size, the results are NaN.
!   voigt(x, y, sdgts)                                          V = Re w(x + iy)
!   voigt_profile(offset, doppler_hwhm, lorentz_hwhm, sdgts)    the profile of unit area
!   call voigt_profile_gradient(offset, doppler_hwhm, lorentz_hwhm, profile, d_offset, d_doppler, d_lorentz, sdgts)
!   erf, erfc, erfcx, erfi, dawson, plasma_z, plasma_z_prime    each of (z, sdgts)
!   faddeyeva_wofz(z)                                           w(z) to the full precision of the kind
! In double precision only, and on the vector kernel when offset alone has rank 1:
!   hartmann_tran(offset, doppler_hwhm, lorentz_hwhm, shift, gamma2, delta2, nu_re, nu_im, eta, sdgts)
! Other elemental functions:
!   erfcx, erfi, dawson                                         each of a real x
!   voigt_hwhm(doppler_hwhm, lorentz_hwhm)
!   hartmann_tran_beta(nu_re, doppler_hwhm, mass_ratio)
! On arrays:
!   call voigt_array(x, y, v, l, sdgts, stat)                   V and L; x, y or both may also be scalars
!   call add_lines(lines, grid, cutoff, spectrum, sdgts, threads, stat, fault, fault_index, &
!                  cutoffs, collisions, subtract_pedestal, grid_is_checked, wing)
!   call add_derivative(lines, rates, grid, cutoff, derivative, ...)    with the same optional arguments
!   call add_bin_means(lines, edges, cutoff, means, ...)                likewise
!
! Nothing here may put a long array on the caller's stack. So array results are allocatable, and elemental
! functions call the library inside a block: otherwise gfortran assumes that the call might read the array
! being assigned, and goes through a temporary.
!
! Under -fno-automatic only a recursive procedure keeps its variables out of static storage, and an elemental one
! cannot be recursive. So those have no variables, not even a named result. Under -ff2c, TARGET on an argument
! keeps gfortran from taking a C function's result in the wrong kind.
! Intel Fortran uses static storage, which threads share, to build a structure or an array from a constructor and
! to exit from a block. So fields are assigned one by one, and no block has an exit.
module faddeyeva
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_f_pointer, c_float, c_int, c_int32_t, c_int64_t, &
    c_intptr_t, c_loc, c_null_char, c_null_ptr, c_ptr, c_size_t, c_sizeof
  implicit none
  private
  public :: voigt, voigt_array, voigt_profile, voigt_profile_gradient, voigt_hwhm, add_lines, add_derivative, add_bin_means
  public :: hartmann_tran, hartmann_tran_beta
  public :: erf, erfc, erfcx, erfi, dawson, plasma_z, plasma_z_prime
  public :: faddeyeva_wofz, faddeyeva_backend, faddeyeva_version
  intrinsic :: aimag, allocated, any, cmplx, int, kind, max, merge, min, present, real, size, storage_size, transfer

  ! Flags such as -freal-8-real-16 and -finteger-4-integer-8 change even C's kinds. This refuses to compile with them.
  integer, parameter :: compile_this_file_without_flags_that_change_kinds = &
    1 / merge(1, 0, digits(0.0_c_float) == 24 .and. digits(0.0_c_double) == 53 .and. bit_size(0_c_int) == 32)

  ! The line adds strength times the profile, with V + mixing*L in place of V.
  type, bind(c), public :: faddeyeva_line
    real(c_double) :: center, strength, doppler_hwhm, lorentz_hwhm
    real(c_double) :: mixing = 0
  end type

  ! What makes a line a Hartmann-Tran one.
  type, bind(c), public :: faddeyeva_collisions
    real(c_double) :: shift = 0, gamma2 = 0, delta2 = 0, nu_re = 0, nu_im = 0, eta = 0
  end type

  ! Further than offset from its centre, and up to the next segment, a line is multiplied by
  ! factor * exp(-decay * (distance - offset)).
  type, bind(c), public :: faddeyeva_wing_segment
    real(c_double) :: offset, factor, decay
  end type

  type, bind(c) :: sum_options
    integer(c_size_t) :: size
    type(c_ptr) :: cutoffs, collisions
    integer(c_int) :: subtract_pedestal, grid_is_checked
    integer(c_size_t) :: n_wing
    type(c_ptr) :: wing
  end type

  ! The argument that add_lines, add_derivative or add_bin_means refused.
  integer, parameter, public :: faddeyeva_fault_none = 0, faddeyeva_fault_lines = 1, faddeyeva_fault_grid = 2, &
    faddeyeva_fault_cutoff = 3, faddeyeva_fault_threads = 4, faddeyeva_fault_spectrum = 5, &
    faddeyeva_fault_cutoffs = 6, faddeyeva_fault_collisions = 7, faddeyeva_fault_wing = 8, faddeyeva_fault_rates = 9

  integer, parameter :: overflow = -1, invalid = -2, no_memory = -3
  ! Whether the arguments after the first are one for all points, or one for each.
  integer(c_int), parameter :: for_all = 1, for_each = 0
  ! The library's number for w to full precision, among the functions of a complex array.
  integer(c_int), parameter :: which_is_wofz = -1
  ! Points in the buffers that strided sections go through.
  integer(c_size_t), parameter :: chunk = 256

  interface voigt
    module procedure voigt_s00, voigt_s01, voigt_s10
    module procedure voigt_s11
    module procedure voigt_d00, voigt_d01, voigt_d10
    module procedure voigt_d11
  end interface

  interface voigt_array
    module procedure voigt_array_s00, voigt_array_s01, voigt_array_s10
    module procedure voigt_array_s11
    module procedure voigt_array_d00, voigt_array_d01, voigt_array_d10
    module procedure voigt_array_d11
  end interface

  interface voigt_profile
    module procedure voigt_profile_s000, voigt_profile_s001, voigt_profile_s010
    module procedure voigt_profile_s011, voigt_profile_s100, voigt_profile_s101
    module procedure voigt_profile_s110, voigt_profile_s111
    module procedure voigt_profile_d000, voigt_profile_d001, voigt_profile_d010
    module procedure voigt_profile_d011, voigt_profile_d100, voigt_profile_d101
    module procedure voigt_profile_d110, voigt_profile_d111
  end interface

  interface voigt_profile_gradient
    module procedure voigt_profile_gradient_s000, voigt_profile_gradient_s001, voigt_profile_gradient_s010
    module procedure voigt_profile_gradient_s011, voigt_profile_gradient_s100, voigt_profile_gradient_s101
    module procedure voigt_profile_gradient_s110, voigt_profile_gradient_s111
    module procedure voigt_profile_gradient_d000, voigt_profile_gradient_d001, voigt_profile_gradient_d010
    module procedure voigt_profile_gradient_d011, voigt_profile_gradient_d100, voigt_profile_gradient_d101
    module procedure voigt_profile_gradient_d110, voigt_profile_gradient_d111
  end interface

  interface voigt_hwhm
    module procedure voigt_hwhm_s00, voigt_hwhm_s01, voigt_hwhm_s10
    module procedure voigt_hwhm_s11
    module procedure voigt_hwhm_d00, voigt_hwhm_d01, voigt_hwhm_d10
    module procedure voigt_hwhm_d11
  end interface

  interface faddeyeva_wofz
    module procedure faddeyeva_wofz_s0, faddeyeva_wofz_s1
    module procedure faddeyeva_wofz_d0, faddeyeva_wofz_d1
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
    module procedure erfcx_s0, erfcx_s1, erfcx_s_real0
    module procedure erfcx_s_real1
    module procedure erfcx_d0, erfcx_d1, erfcx_d_real0
    module procedure erfcx_d_real1
  end interface

  interface erfi
    module procedure erfi_s0, erfi_s1, erfi_s_real0
    module procedure erfi_s_real1
    module procedure erfi_d0, erfi_d1, erfi_d_real0
    module procedure erfi_d_real1
  end interface

  interface dawson
    module procedure dawson_s0, dawson_s1, dawson_s_real0
    module procedure dawson_s_real1
    module procedure dawson_d0, dawson_d1, dawson_d_real0
    module procedure dawson_d_real1
  end interface

  interface plasma_z
    module procedure plasma_z_s0, plasma_z_s1
    module procedure plasma_z_d0, plasma_z_d1
  end interface

  interface plasma_z_prime
    module procedure plasma_z_prime_s0, plasma_z_prime_s1
    module procedure plasma_z_prime_d0, plasma_z_prime_d1
  end interface

  interface hartmann_tran
    module procedure hartmann_tran_0, hartmann_tran_1
  end interface

  ! Whether an array's elements lie side by side in memory, as C needs them to.
  interface is_packed
    module procedure is_packed_real_s1
    module procedure is_packed_real_d1
    module procedure is_packed_complex_s1
    module procedure is_packed_complex_d1
    module procedure is_packed_line1
    module procedure is_packed_collisions1
    module procedure is_packed_wing_segment1
  end interface

  interface
    pure real(c_float) function c_voigt_s(x, y, sdgts) bind(c, name='faddeyeva_voigt_s')
      import :: c_float, c_int
      real(c_float), value, target :: x, y
      integer(c_int), value :: sdgts
    end function
    pure real(c_float) function c_profile_s(offset, doppler, lorentz, sdgts, gradient) bind(c, name='faddeyeva_profile_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value, target :: offset, doppler, lorentz
      integer(c_int), value :: sdgts
      type(c_ptr), value :: gradient
    end function
    pure subroutine c_w_s(x, y, sdgts, w, dvdx, dvdy, stat) bind(c, name='faddeyeva_v2_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      type(c_ptr), value :: w, dvdx, dvdy, stat
    end subroutine
    pure subroutine c_complex_s(which, n, z, sdgts, w, dvdx, dvdy, stat) bind(c, name='faddeyeva_f90_complex_s')
      import :: c_int, c_ptr, c_size_t
      integer(c_int), value :: which, sdgts
      integer(c_size_t), value :: n
      type(c_ptr), value :: z, w, dvdx, dvdy, stat
    end subroutine
    pure subroutine c_voigt_array_s(n, x, y, shared, sdgts, v, l, status) &
        bind(c, name='faddeyeva_f90_voigt_s')
      import :: c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      type(c_ptr), value :: x, y, v, l, status
      integer(c_int), value :: shared, sdgts
    end subroutine
    pure subroutine c_profile_array_s(n, offset, doppler, lorentz, shared, sdgts, profile, gradient) &
        bind(c, name='faddeyeva_f90_profile_s')
      import :: c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      type(c_ptr), value :: offset, doppler, lorentz, profile, gradient
      integer(c_int), value :: shared, sdgts
    end subroutine
    pure real(c_float) function c_hwhm_s(doppler, lorentz) bind(c, name='faddeyeva_profile_hwhm_s')
      import :: c_float
      real(c_float), value, target :: doppler, lorentz
    end function
    pure subroutine c_erf_s(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erf_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfc_s(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erfc_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfcx_s(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erfcx_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfi_s(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erfi_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_dawson_s(x, y, sdgts, out, stat) bind(c, name='faddeyeva_dawson_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_plasma_z_s(x, y, sdgts, out, stat) bind(c, name='faddeyeva_plasma_z_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_plasma_z_prime_s(x, y, sdgts, out, stat) bind(c, name='faddeyeva_plasma_z_prime_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_float), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_wofz_s(x, y, w, stat) bind(c, name='faddeyeva_wofz_s')
      import :: c_float, c_ptr
      real(c_float), value :: x, y
      complex(c_float), intent(out) :: w
      type(c_ptr), value :: stat
    end subroutine
    pure real(c_float) function c_erfcx_real_s(x) bind(c, name='faddeyeva_erfcx_real_s')
      import :: c_float
      real(c_float), value, target :: x
    end function
    pure real(c_float) function c_erfi_real_s(x) bind(c, name='faddeyeva_erfi_real_s')
      import :: c_float
      real(c_float), value, target :: x
    end function
    pure real(c_float) function c_dawson_real_s(x) bind(c, name='faddeyeva_dawson_real_s')
      import :: c_float
      real(c_float), value, target :: x
    end function
    pure real(c_double) function c_voigt_d(x, y, sdgts) bind(c, name='faddeyeva_voigt_d')
      import :: c_double, c_int
      real(c_double), value, target :: x, y
      integer(c_int), value :: sdgts
    end function
    pure real(c_double) function c_profile_d(offset, doppler, lorentz, sdgts, gradient) bind(c, name='faddeyeva_profile_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value, target :: offset, doppler, lorentz
      integer(c_int), value :: sdgts
      type(c_ptr), value :: gradient
    end function
    pure subroutine c_w_d(x, y, sdgts, w, dvdx, dvdy, stat) bind(c, name='faddeyeva_v2_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      type(c_ptr), value :: w, dvdx, dvdy, stat
    end subroutine
    pure subroutine c_complex_d(which, n, z, sdgts, w, dvdx, dvdy, stat) bind(c, name='faddeyeva_f90_complex_d')
      import :: c_int, c_ptr, c_size_t
      integer(c_int), value :: which, sdgts
      integer(c_size_t), value :: n
      type(c_ptr), value :: z, w, dvdx, dvdy, stat
    end subroutine
    pure subroutine c_voigt_array_d(n, x, y, shared, sdgts, v, l, status) &
        bind(c, name='faddeyeva_f90_voigt_d')
      import :: c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      type(c_ptr), value :: x, y, v, l, status
      integer(c_int), value :: shared, sdgts
    end subroutine
    pure subroutine c_profile_array_d(n, offset, doppler, lorentz, shared, sdgts, profile, gradient) &
        bind(c, name='faddeyeva_f90_profile_d')
      import :: c_int, c_size_t, c_ptr
      integer(c_size_t), value :: n
      type(c_ptr), value :: offset, doppler, lorentz, profile, gradient
      integer(c_int), value :: shared, sdgts
    end subroutine
    pure real(c_double) function c_hwhm_d(doppler, lorentz) bind(c, name='faddeyeva_profile_hwhm_d')
      import :: c_double
      real(c_double), value, target :: doppler, lorentz
    end function
    pure subroutine c_erf_d(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erf_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfc_d(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erfc_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfcx_d(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erfcx_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_erfi_d(x, y, sdgts, out, stat) bind(c, name='faddeyeva_erfi_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_dawson_d(x, y, sdgts, out, stat) bind(c, name='faddeyeva_dawson_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_plasma_z_d(x, y, sdgts, out, stat) bind(c, name='faddeyeva_plasma_z_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_plasma_z_prime_d(x, y, sdgts, out, stat) bind(c, name='faddeyeva_plasma_z_prime_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      complex(c_double), intent(out) :: out
      type(c_ptr), value :: stat
    end subroutine
    pure subroutine c_wofz_d(x, y, w, stat) bind(c, name='faddeyeva_wofz_d')
      import :: c_double, c_ptr
      real(c_double), value :: x, y
      complex(c_double), intent(out) :: w
      type(c_ptr), value :: stat
    end subroutine
    pure real(c_double) function c_erfcx_real_d(x) bind(c, name='faddeyeva_erfcx_real_d')
      import :: c_double
      real(c_double), value, target :: x
    end function
    pure real(c_double) function c_erfi_real_d(x) bind(c, name='faddeyeva_erfi_real_d')
      import :: c_double
      real(c_double), value, target :: x
    end function
    pure real(c_double) function c_dawson_real_d(x) bind(c, name='faddeyeva_dawson_real_d')
      import :: c_double
      real(c_double), value, target :: x
    end function
    pure subroutine c_hartmann_tran(n, offset, doppler, lorentz, collisions, sdgts, absorption, dispersion) &
        bind(c, name='faddeyeva_f90_hartmann_tran_d')
      import :: c_double, c_int, c_ptr, c_size_t, faddeyeva_collisions
      integer(c_size_t), value :: n
      type(c_ptr), value :: offset, absorption, dispersion
      real(c_double), value :: doppler, lorentz
      type(faddeyeva_collisions), intent(in) :: collisions
      integer(c_int), value :: sdgts
    end subroutine
    pure real(c_double) function c_beta(nu_re, doppler, mass_ratio) bind(c, name='faddeyeva_hartmann_tran_beta_d')
      import :: c_double
      real(c_double), value, target :: nu_re, doppler, mass_ratio
    end function
    integer(c_int) function c_add_lines(n_lines, lines, n, grid, cutoff, sdgts, threads, options, sums) &
        bind(c, name='faddeyeva_add_lines_with')
      import :: c_double, c_int, c_ptr, c_size_t, sum_options
      integer(c_size_t), value :: n_lines, n
      type(c_ptr), value :: lines, grid, sums
      real(c_double), value :: cutoff
      integer(c_int), value :: sdgts, threads
      type(sum_options), intent(in) :: options
    end function
    integer(c_int) function c_check_lines(n_lines, lines, n, grid, cutoff, threads, options, position) &
        bind(c, name='faddeyeva_check_lines_with')
      import :: c_double, c_int, c_ptr, c_size_t, sum_options
      integer(c_size_t), value :: n_lines, n
      type(c_ptr), value :: lines, grid
      real(c_double), value :: cutoff
      integer(c_int), value :: threads
      type(sum_options), intent(in) :: options
      integer(c_size_t), intent(out) :: position
    end function
    integer(c_int) function c_add_derivative(n_lines, lines, rates, n, grid, cutoff, sdgts, threads, options, sums) &
        bind(c, name='faddeyeva_add_derivative')
      import :: c_double, c_int, c_ptr, c_size_t, sum_options
      integer(c_size_t), value :: n_lines, n
      type(c_ptr), value :: lines, rates, grid, sums
      real(c_double), value :: cutoff
      integer(c_int), value :: sdgts, threads
      type(sum_options), intent(in) :: options
    end function
    integer(c_int) function c_check_derivative(n_lines, lines, rates, n, grid, cutoff, threads, options, position) &
        bind(c, name='faddeyeva_check_derivative')
      import :: c_double, c_int, c_ptr, c_size_t, sum_options
      integer(c_size_t), value :: n_lines, n
      type(c_ptr), value :: lines, rates, grid
      real(c_double), value :: cutoff
      integer(c_int), value :: threads
      type(sum_options), intent(in) :: options
      integer(c_size_t), intent(out) :: position
    end function
    integer(c_int) function c_add_bin_means(n_lines, lines, n, grid, cutoff, sdgts, threads, options, sums) &
        bind(c, name='faddeyeva_add_bin_means')
      import :: c_double, c_int, c_ptr, c_size_t, sum_options
      integer(c_size_t), value :: n_lines, n
      type(c_ptr), value :: lines, grid, sums
      real(c_double), value :: cutoff
      integer(c_int), value :: sdgts, threads
      type(sum_options), intent(in) :: options
    end function
    integer(c_int) function c_check_bin_means(n_lines, lines, n, grid, cutoff, threads, options, position) &
        bind(c, name='faddeyeva_check_bin_means')
      import :: c_double, c_int, c_ptr, c_size_t, sum_options
      integer(c_size_t), value :: n_lines, n
      type(c_ptr), value :: lines, grid
      real(c_double), value :: cutoff
      integer(c_int), value :: threads
      type(sum_options), intent(in) :: options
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

  pure recursive function c_digits(sdgts, default)
    integer, intent(in), optional :: sdgts
    integer, value :: default
    integer(c_int) :: c_digits
    c_digits = int(default, c_int)
    if (present(sdgts)) then
      c_digits = int(sdgts, c_int)
      if (kind(sdgts) /= c_int) c_digits = int(max(-1, min(99, sdgts)), c_int)
    end if
  end function c_digits

  pure recursive integer(c_intptr_t) function bytes_apart(from, to)
    type(c_ptr), value :: from, to
    bytes_apart = transfer(to, 0_c_intptr_t) - transfer(from, 0_c_intptr_t)
  end function

  pure recursive logical function is_packed_real_s1(array)
    real(c_float), intent(in), target :: array(:)
    is_packed_real_s1 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_real_s1 = bytes_apart(c_loc(array(1)), c_loc(array(2))) == storage_size(array) / 8
  end function

  pure recursive logical function is_packed_real_d1(array)
    real(c_double), intent(in), target :: array(:)
    is_packed_real_d1 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_real_d1 = bytes_apart(c_loc(array(1)), c_loc(array(2))) == storage_size(array) / 8
  end function

  pure recursive logical function is_packed_complex_s1(array)
    complex(c_float), intent(in), target :: array(:)
    is_packed_complex_s1 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_complex_s1 = bytes_apart(c_loc(array(1)), c_loc(array(2))) == storage_size(array) / 8
  end function

  pure recursive logical function is_packed_complex_d1(array)
    complex(c_double), intent(in), target :: array(:)
    is_packed_complex_d1 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_complex_d1 = bytes_apart(c_loc(array(1)), c_loc(array(2))) == storage_size(array) / 8
  end function

  pure recursive logical function is_packed_line1(array)
    type(faddeyeva_line), intent(in), target :: array(:)
    is_packed_line1 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_line1 = bytes_apart(c_loc(array(1)), c_loc(array(2))) == storage_size(array) / 8
  end function

  pure recursive logical function is_packed_collisions1(array)
    type(faddeyeva_collisions), intent(in), target :: array(:)
    is_packed_collisions1 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_collisions1 = bytes_apart(c_loc(array(1)), c_loc(array(2))) == storage_size(array) / 8
  end function

  pure recursive logical function is_packed_wing_segment1(array)
    type(faddeyeva_wing_segment), intent(in), target :: array(:)
    is_packed_wing_segment1 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_wing_segment1 = bytes_apart(c_loc(array(1)), c_loc(array(2))) == storage_size(array) / 8
  end function

  recursive subroutine from_c(address, text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: longest(1), length, j
    longest = 64
    call c_f_pointer(address, letters, longest)
    length = 0
    do while (letters(length + 1) /= c_null_char)
      length = length + 1
    end do
    allocate (character(length) :: text)
    do j = 1, length
      text(j:j) = letters(j)
    end do
  end subroutine

  ! Under -fno-automatic, gfortran would lose a result that had a name of its own.
  recursive function faddeyeva_backend()
    character(:), allocatable :: faddeyeva_backend
    call from_c(c_backend(), faddeyeva_backend)
  end function

  ! Under -fno-automatic, gfortran would lose a result that had a name of its own.
  recursive function faddeyeva_version()
    character(:), allocatable :: faddeyeva_version
    call from_c(c_version(), faddeyeva_version)
  end function

  ! add_lines adds each line to spectrum(j) wherever |grid(j) - center| <= cutoff. add_derivative adds the derivative of
  ! that sum by one parameter, given in rates the derivative of each field of each line. It takes no collisions.
  ! add_bin_means adds to means(j) the mean of the sum from edges(j) to edges(j + 1), with at most 6 digits and no
  ! collisions. Its faults in edges and in means are named as those in grid and in spectrum.
  ! threads is 1 by default, and 0 uses every core. cutoffs and collisions have an element for each line.
  ! subtract_pedestal and grid_is_checked are false by default. wing has the segments of a factor chi on every line.
  ! After a refusal, stat is -2, fault names the argument, and fault_index is the position in it, or 0 for a wrong size.
  ! Without stat, a refusal stops the program with a message.
  recursive subroutine add_lines(lines, grid, cutoff, spectrum, sdgts, threads, stat, fault, fault_index, &
      cutoffs, collisions, subtract_pedestal, grid_is_checked, wing)
    type(faddeyeva_line), intent(in), target :: lines(:)
    real(c_double), intent(in), target :: grid(:)
    real(c_double), intent(inout), target :: spectrum(:)
    real(c_double), intent(in) :: cutoff
    integer, intent(in), optional :: sdgts, threads
    integer, intent(out), optional :: stat, fault, fault_index
    real(c_double), intent(in), optional, target :: cutoffs(:)
    type(faddeyeva_collisions), intent(in), optional, target :: collisions(:)
    type(faddeyeva_wing_segment), intent(in), optional, target :: wing(:)
    logical, intent(in), optional :: subtract_pedestal, grid_is_checked
    ! The sum needs whole arrays, so sections are copied, on the heap.
    type(faddeyeva_line), allocatable, target :: lines_copy(:)
    real(c_double), allocatable, target :: grid_copy(:)
    real(c_double), allocatable, target :: spectrum_copy(:)
    real(c_double), allocatable, target :: cutoffs_copy(:)
    type(faddeyeva_collisions), allocatable, target :: collisions_copy(:)
    type(faddeyeva_wing_segment), allocatable, target :: wing_copy(:)
    type(c_ptr) :: at_lines, at_grid, at_spectrum, at_cutoffs, at_collisions, at_wing
    type(sum_options) :: options
    integer(c_size_t) :: n_lines, n, position, j
    integer(c_int) :: workers
    integer :: status, culprit, failure

    n_lines = size(lines, kind=c_size_t)
    n = size(grid, kind=c_size_t)
    workers = 1
    if (present(threads)) workers = int(max(-1, min(65536, threads)), c_int)
    status = invalid
    culprit = faddeyeva_fault_none
    position = 0
    if (present(collisions)) then
      if (size(collisions, kind=c_size_t) /= n_lines) culprit = faddeyeva_fault_collisions
    end if
    if (present(cutoffs)) then
      if (size(cutoffs, kind=c_size_t) /= n_lines) culprit = faddeyeva_fault_cutoffs
    end if
    attempt: if (culprit == faddeyeva_fault_none) then
      status = no_memory
      if (is_packed(lines) .and. size(lines, kind=c_size_t) > 0) then
        at_lines = c_loc(lines(1))
      else
        allocate (lines_copy(size(lines, kind=c_size_t) + 1), stat=failure)
        if (failure /= 0) exit attempt
        do j = 1, size(lines, kind=c_size_t)
          lines_copy(j) = lines(j)
        end do
        at_lines = c_loc(lines_copy)
      end if
      if (is_packed(grid) .and. size(grid, kind=c_size_t) > 0) then
        at_grid = c_loc(grid(1))
      else
        allocate (grid_copy(size(grid, kind=c_size_t) + 1), stat=failure)
        if (failure /= 0) exit attempt
        do j = 1, size(grid, kind=c_size_t)
          grid_copy(j) = grid(j)
        end do
        at_grid = c_loc(grid_copy)
      end if
      if (is_packed(spectrum) .and. size(spectrum, kind=c_size_t) > 0) then
        at_spectrum = c_loc(spectrum(1))
      else
        allocate (spectrum_copy(size(spectrum, kind=c_size_t) + 1), stat=failure)
        if (failure /= 0) exit attempt
        do j = 1, size(spectrum, kind=c_size_t)
          spectrum_copy(j) = spectrum(j)
        end do
        at_spectrum = c_loc(spectrum_copy)
      end if
      at_cutoffs = c_null_ptr
      if (present(cutoffs)) then
        if (is_packed(cutoffs) .and. size(cutoffs, kind=c_size_t) > 0) then
          at_cutoffs = c_loc(cutoffs(1))
        else
          allocate (cutoffs_copy(size(cutoffs, kind=c_size_t) + 1), stat=failure)
          if (failure /= 0) exit attempt
          do j = 1, size(cutoffs, kind=c_size_t)
            cutoffs_copy(j) = cutoffs(j)
          end do
          at_cutoffs = c_loc(cutoffs_copy)
        end if
      end if
      at_collisions = c_null_ptr
      if (present(collisions)) then
        if (is_packed(collisions) .and. size(collisions, kind=c_size_t) > 0) then
          at_collisions = c_loc(collisions(1))
        else
          allocate (collisions_copy(size(collisions, kind=c_size_t) + 1), stat=failure)
          if (failure /= 0) exit attempt
          do j = 1, size(collisions, kind=c_size_t)
            collisions_copy(j) = collisions(j)
          end do
          at_collisions = c_loc(collisions_copy)
        end if
      end if
      at_wing = c_null_ptr
      if (present(wing)) then
        if (is_packed(wing) .and. size(wing, kind=c_size_t) > 0) then
          at_wing = c_loc(wing(1))
        else
          allocate (wing_copy(size(wing, kind=c_size_t) + 1), stat=failure)
          if (failure /= 0) exit attempt
          do j = 1, size(wing, kind=c_size_t)
            wing_copy(j) = wing(j)
          end do
          at_wing = c_loc(wing_copy)
        end if
      end if
      options%size = c_sizeof(options)
      options%cutoffs = at_cutoffs
      options%collisions = at_collisions
      options%wing = at_wing
      options%n_wing = 0
      if (present(wing)) options%n_wing = size(wing, kind=c_size_t)
      options%subtract_pedestal = 0
      if (present(subtract_pedestal)) options%subtract_pedestal = merge(1_c_int, 0_c_int, subtract_pedestal)
      options%grid_is_checked = 0
      if (present(grid_is_checked)) options%grid_is_checked = merge(1_c_int, 0_c_int, grid_is_checked)

      status = invalid
      if (size(spectrum, kind=c_size_t) == n) then
        status = c_add_lines(n_lines, at_lines, n, at_grid, cutoff, &
          c_digits(sdgts, merge(11, 13, present(collisions))), workers, options, at_spectrum)
      end if
      if (status == invalid) then
        culprit = c_check_lines(n_lines, at_lines, n, at_grid, cutoff, workers, options, position)
        if (culprit == faddeyeva_fault_none) culprit = faddeyeva_fault_spectrum
        if (culprit <= faddeyeva_fault_grid .or. culprit >= faddeyeva_fault_cutoffs) position = position + 1
      else if (allocated(spectrum_copy)) then
        do j = 1, n
          spectrum(j) = spectrum_copy(j)
        end do
      end if
    end if attempt

    if (present(fault)) fault = culprit
    if (present(fault_index)) fault_index = int(position)
    if (present(stat)) then
      stat = status
    else if (status <= invalid) then
      select case (culprit)
      case (faddeyeva_fault_lines)
        error stop 'add_lines: a line is not finite, or has a negative width or none; stat and fault_index tell which'
      case (faddeyeva_fault_collisions)
        error stop 'add_lines: collisions is not of the size of lines, or one is outside the domain of the profile'
      case (faddeyeva_fault_grid)
        error stop 'add_lines: the grid is not finite and ascending; stat and fault_index tell where'
      case (faddeyeva_fault_cutoff)
        error stop 'add_lines: the cutoff is negative or NaN'
      case (faddeyeva_fault_threads)
        error stop 'add_lines: threads is negative'
      case (faddeyeva_fault_spectrum)
        error stop 'add_lines: spectrum is not a separate array of the size of grid'
      case (faddeyeva_fault_cutoffs)
        error stop 'add_lines: cutoffs is not of the size of lines, or one is negative or NaN'
      case (faddeyeva_fault_wing)
        error stop 'add_lines: a wing segment is not finite, is negative or out of order, or is past the 4096th'
      case default
        error stop 'add_lines: there is not enough memory'
      end select
    end if
  end subroutine

  recursive subroutine add_derivative(lines, rates, grid, cutoff, derivative, sdgts, threads, stat, fault, fault_index, &
      cutoffs, collisions, subtract_pedestal, grid_is_checked, wing)
    type(faddeyeva_line), intent(in), target :: lines(:)
    type(faddeyeva_line), intent(in), target :: rates(:)
    real(c_double), intent(in), target :: grid(:)
    real(c_double), intent(inout), target :: derivative(:)
    real(c_double), intent(in) :: cutoff
    integer, intent(in), optional :: sdgts, threads
    integer, intent(out), optional :: stat, fault, fault_index
    real(c_double), intent(in), optional, target :: cutoffs(:)
    type(faddeyeva_collisions), intent(in), optional, target :: collisions(:)
    type(faddeyeva_wing_segment), intent(in), optional, target :: wing(:)
    logical, intent(in), optional :: subtract_pedestal, grid_is_checked
    ! The sum needs whole arrays, so sections are copied, on the heap.
    type(faddeyeva_line), allocatable, target :: lines_copy(:)
    type(faddeyeva_line), allocatable, target :: rates_copy(:)
    real(c_double), allocatable, target :: grid_copy(:)
    real(c_double), allocatable, target :: derivative_copy(:)
    real(c_double), allocatable, target :: cutoffs_copy(:)
    type(faddeyeva_collisions), allocatable, target :: collisions_copy(:)
    type(faddeyeva_wing_segment), allocatable, target :: wing_copy(:)
    type(c_ptr) :: at_lines, at_rates, at_grid, at_derivative, at_cutoffs, at_collisions, at_wing
    type(sum_options) :: options
    integer(c_size_t) :: n_lines, n, position, j
    integer(c_int) :: workers
    integer :: status, culprit, failure

    n_lines = size(lines, kind=c_size_t)
    n = size(grid, kind=c_size_t)
    workers = 1
    if (present(threads)) workers = int(max(-1, min(65536, threads)), c_int)
    status = invalid
    culprit = faddeyeva_fault_none
    position = 0
    if (size(rates, kind=c_size_t) /= n_lines) culprit = faddeyeva_fault_rates
    if (present(collisions)) then
      if (size(collisions, kind=c_size_t) /= n_lines) culprit = faddeyeva_fault_collisions
    end if
    if (present(cutoffs)) then
      if (size(cutoffs, kind=c_size_t) /= n_lines) culprit = faddeyeva_fault_cutoffs
    end if
    attempt: if (culprit == faddeyeva_fault_none) then
      status = no_memory
      if (is_packed(lines) .and. size(lines, kind=c_size_t) > 0) then
        at_lines = c_loc(lines(1))
      else
        allocate (lines_copy(size(lines, kind=c_size_t) + 1), stat=failure)
        if (failure /= 0) exit attempt
        do j = 1, size(lines, kind=c_size_t)
          lines_copy(j) = lines(j)
        end do
        at_lines = c_loc(lines_copy)
      end if
      if (is_packed(rates) .and. size(rates, kind=c_size_t) > 0) then
        at_rates = c_loc(rates(1))
      else
        allocate (rates_copy(size(rates, kind=c_size_t) + 1), stat=failure)
        if (failure /= 0) exit attempt
        do j = 1, size(rates, kind=c_size_t)
          rates_copy(j) = rates(j)
        end do
        at_rates = c_loc(rates_copy)
      end if
      if (is_packed(grid) .and. size(grid, kind=c_size_t) > 0) then
        at_grid = c_loc(grid(1))
      else
        allocate (grid_copy(size(grid, kind=c_size_t) + 1), stat=failure)
        if (failure /= 0) exit attempt
        do j = 1, size(grid, kind=c_size_t)
          grid_copy(j) = grid(j)
        end do
        at_grid = c_loc(grid_copy)
      end if
      if (is_packed(derivative) .and. size(derivative, kind=c_size_t) > 0) then
        at_derivative = c_loc(derivative(1))
      else
        allocate (derivative_copy(size(derivative, kind=c_size_t) + 1), stat=failure)
        if (failure /= 0) exit attempt
        do j = 1, size(derivative, kind=c_size_t)
          derivative_copy(j) = derivative(j)
        end do
        at_derivative = c_loc(derivative_copy)
      end if
      at_cutoffs = c_null_ptr
      if (present(cutoffs)) then
        if (is_packed(cutoffs) .and. size(cutoffs, kind=c_size_t) > 0) then
          at_cutoffs = c_loc(cutoffs(1))
        else
          allocate (cutoffs_copy(size(cutoffs, kind=c_size_t) + 1), stat=failure)
          if (failure /= 0) exit attempt
          do j = 1, size(cutoffs, kind=c_size_t)
            cutoffs_copy(j) = cutoffs(j)
          end do
          at_cutoffs = c_loc(cutoffs_copy)
        end if
      end if
      at_collisions = c_null_ptr
      if (present(collisions)) then
        if (is_packed(collisions) .and. size(collisions, kind=c_size_t) > 0) then
          at_collisions = c_loc(collisions(1))
        else
          allocate (collisions_copy(size(collisions, kind=c_size_t) + 1), stat=failure)
          if (failure /= 0) exit attempt
          do j = 1, size(collisions, kind=c_size_t)
            collisions_copy(j) = collisions(j)
          end do
          at_collisions = c_loc(collisions_copy)
        end if
      end if
      at_wing = c_null_ptr
      if (present(wing)) then
        if (is_packed(wing) .and. size(wing, kind=c_size_t) > 0) then
          at_wing = c_loc(wing(1))
        else
          allocate (wing_copy(size(wing, kind=c_size_t) + 1), stat=failure)
          if (failure /= 0) exit attempt
          do j = 1, size(wing, kind=c_size_t)
            wing_copy(j) = wing(j)
          end do
          at_wing = c_loc(wing_copy)
        end if
      end if
      options%size = c_sizeof(options)
      options%cutoffs = at_cutoffs
      options%collisions = at_collisions
      options%wing = at_wing
      options%n_wing = 0
      if (present(wing)) options%n_wing = size(wing, kind=c_size_t)
      options%subtract_pedestal = 0
      if (present(subtract_pedestal)) options%subtract_pedestal = merge(1_c_int, 0_c_int, subtract_pedestal)
      options%grid_is_checked = 0
      if (present(grid_is_checked)) options%grid_is_checked = merge(1_c_int, 0_c_int, grid_is_checked)

      status = invalid
      if (size(derivative, kind=c_size_t) == n) then
        status = c_add_derivative(n_lines, at_lines, at_rates, n, at_grid, cutoff, &
          c_digits(sdgts, merge(11, 13, present(collisions))), workers, options, at_derivative)
      end if
      if (status == invalid) then
        culprit = c_check_derivative(n_lines, at_lines, at_rates, n, at_grid, cutoff, workers, options, position)
        if (culprit == faddeyeva_fault_none) culprit = faddeyeva_fault_spectrum
        if (culprit <= faddeyeva_fault_grid .or. culprit >= faddeyeva_fault_cutoffs) position = position + 1
      else if (allocated(derivative_copy)) then
        do j = 1, n
          derivative(j) = derivative_copy(j)
        end do
      end if
    end if attempt

    if (present(fault)) fault = culprit
    if (present(fault_index)) fault_index = int(position)
    if (present(stat)) then
      stat = status
    else if (status <= invalid) then
      select case (culprit)
      case (faddeyeva_fault_lines)
        error stop 'add_derivative: a line is not finite, or has a negative width or none; stat and fault_index tell which'
      case (faddeyeva_fault_rates)
        error stop 'add_derivative: rates is not of the size of lines, or one is not finite'
      case (faddeyeva_fault_collisions)
        error stop 'add_derivative: lines with collisions have no derivative here'
      case (faddeyeva_fault_grid)
        error stop 'add_derivative: the grid is not finite and ascending; stat and fault_index tell where'
      case (faddeyeva_fault_cutoff)
        error stop 'add_derivative: the cutoff is negative or NaN'
      case (faddeyeva_fault_threads)
        error stop 'add_derivative: threads is negative'
      case (faddeyeva_fault_spectrum)
        error stop 'add_derivative: derivative is not a separate array of the size of grid'
      case (faddeyeva_fault_cutoffs)
        error stop 'add_derivative: cutoffs is not of the size of lines, or one is negative or NaN'
      case (faddeyeva_fault_wing)
        error stop 'add_derivative: a wing segment is not finite, is negative or out of order, or is past the 4096th'
      case default
        error stop 'add_derivative: there is not enough memory'
      end select
    end if
  end subroutine

  recursive subroutine add_bin_means(lines, edges, cutoff, means, sdgts, threads, stat, fault, fault_index, &
      cutoffs, collisions, subtract_pedestal, grid_is_checked, wing)
    type(faddeyeva_line), intent(in), target :: lines(:)
    real(c_double), intent(in), target :: edges(:)
    real(c_double), intent(inout), target :: means(:)
    real(c_double), intent(in) :: cutoff
    integer, intent(in), optional :: sdgts, threads
    integer, intent(out), optional :: stat, fault, fault_index
    real(c_double), intent(in), optional, target :: cutoffs(:)
    type(faddeyeva_collisions), intent(in), optional, target :: collisions(:)
    type(faddeyeva_wing_segment), intent(in), optional, target :: wing(:)
    logical, intent(in), optional :: subtract_pedestal, grid_is_checked
    ! The sum needs whole arrays, so sections are copied, on the heap.
    type(faddeyeva_line), allocatable, target :: lines_copy(:)
    real(c_double), allocatable, target :: edges_copy(:)
    real(c_double), allocatable, target :: means_copy(:)
    real(c_double), allocatable, target :: cutoffs_copy(:)
    type(faddeyeva_collisions), allocatable, target :: collisions_copy(:)
    type(faddeyeva_wing_segment), allocatable, target :: wing_copy(:)
    type(c_ptr) :: at_lines, at_edges, at_means, at_cutoffs, at_collisions, at_wing
    type(sum_options) :: options
    integer(c_size_t) :: n_lines, n, position, j
    integer(c_int) :: workers
    integer :: status, culprit, failure

    n_lines = size(lines, kind=c_size_t)
    n = max(0_c_size_t, size(edges, kind=c_size_t) - 1)
    workers = 1
    if (present(threads)) workers = int(max(-1, min(65536, threads)), c_int)
    status = invalid
    culprit = faddeyeva_fault_none
    position = 0
    if (present(collisions)) then
      if (size(collisions, kind=c_size_t) /= n_lines) culprit = faddeyeva_fault_collisions
    end if
    if (present(cutoffs)) then
      if (size(cutoffs, kind=c_size_t) /= n_lines) culprit = faddeyeva_fault_cutoffs
    end if
    attempt: if (culprit == faddeyeva_fault_none) then
      status = no_memory
      if (is_packed(lines) .and. size(lines, kind=c_size_t) > 0) then
        at_lines = c_loc(lines(1))
      else
        allocate (lines_copy(size(lines, kind=c_size_t) + 1), stat=failure)
        if (failure /= 0) exit attempt
        do j = 1, size(lines, kind=c_size_t)
          lines_copy(j) = lines(j)
        end do
        at_lines = c_loc(lines_copy)
      end if
      if (is_packed(edges) .and. size(edges, kind=c_size_t) > 0) then
        at_edges = c_loc(edges(1))
      else
        allocate (edges_copy(size(edges, kind=c_size_t) + 1), stat=failure)
        if (failure /= 0) exit attempt
        do j = 1, size(edges, kind=c_size_t)
          edges_copy(j) = edges(j)
        end do
        at_edges = c_loc(edges_copy)
      end if
      if (is_packed(means) .and. size(means, kind=c_size_t) > 0) then
        at_means = c_loc(means(1))
      else
        allocate (means_copy(size(means, kind=c_size_t) + 1), stat=failure)
        if (failure /= 0) exit attempt
        do j = 1, size(means, kind=c_size_t)
          means_copy(j) = means(j)
        end do
        at_means = c_loc(means_copy)
      end if
      at_cutoffs = c_null_ptr
      if (present(cutoffs)) then
        if (is_packed(cutoffs) .and. size(cutoffs, kind=c_size_t) > 0) then
          at_cutoffs = c_loc(cutoffs(1))
        else
          allocate (cutoffs_copy(size(cutoffs, kind=c_size_t) + 1), stat=failure)
          if (failure /= 0) exit attempt
          do j = 1, size(cutoffs, kind=c_size_t)
            cutoffs_copy(j) = cutoffs(j)
          end do
          at_cutoffs = c_loc(cutoffs_copy)
        end if
      end if
      at_collisions = c_null_ptr
      if (present(collisions)) then
        if (is_packed(collisions) .and. size(collisions, kind=c_size_t) > 0) then
          at_collisions = c_loc(collisions(1))
        else
          allocate (collisions_copy(size(collisions, kind=c_size_t) + 1), stat=failure)
          if (failure /= 0) exit attempt
          do j = 1, size(collisions, kind=c_size_t)
            collisions_copy(j) = collisions(j)
          end do
          at_collisions = c_loc(collisions_copy)
        end if
      end if
      at_wing = c_null_ptr
      if (present(wing)) then
        if (is_packed(wing) .and. size(wing, kind=c_size_t) > 0) then
          at_wing = c_loc(wing(1))
        else
          allocate (wing_copy(size(wing, kind=c_size_t) + 1), stat=failure)
          if (failure /= 0) exit attempt
          do j = 1, size(wing, kind=c_size_t)
            wing_copy(j) = wing(j)
          end do
          at_wing = c_loc(wing_copy)
        end if
      end if
      options%size = c_sizeof(options)
      options%cutoffs = at_cutoffs
      options%collisions = at_collisions
      options%wing = at_wing
      options%n_wing = 0
      if (present(wing)) options%n_wing = size(wing, kind=c_size_t)
      options%subtract_pedestal = 0
      if (present(subtract_pedestal)) options%subtract_pedestal = merge(1_c_int, 0_c_int, subtract_pedestal)
      options%grid_is_checked = 0
      if (present(grid_is_checked)) options%grid_is_checked = merge(1_c_int, 0_c_int, grid_is_checked)

      status = invalid
      if (size(means, kind=c_size_t) == n) then
        status = c_add_bin_means(n_lines, at_lines, n, at_edges, cutoff, &
          c_digits(sdgts, 6), workers, options, at_means)
      end if
      if (status == invalid) then
        culprit = c_check_bin_means(n_lines, at_lines, n, at_edges, cutoff, workers, options, position)
        if (culprit == faddeyeva_fault_none) culprit = faddeyeva_fault_spectrum
        if (culprit <= faddeyeva_fault_grid .or. culprit >= faddeyeva_fault_cutoffs) position = position + 1
      else if (allocated(means_copy)) then
        do j = 1, n
          means(j) = means_copy(j)
        end do
      end if
    end if attempt

    if (present(fault)) fault = culprit
    if (present(fault_index)) fault_index = int(position)
    if (present(stat)) then
      stat = status
    else if (status <= invalid) then
      select case (culprit)
      case (faddeyeva_fault_lines)
        error stop 'add_bin_means: a line is not finite, or has a negative width or none; stat and fault_index tell which'
      case (faddeyeva_fault_collisions)
        error stop 'add_bin_means: lines with collisions have no means here'
      case (faddeyeva_fault_grid)
        error stop 'add_bin_means: the edges are not finite and strictly ascending; stat and fault_index tell where'
      case (faddeyeva_fault_cutoff)
        error stop 'add_bin_means: the cutoff is negative or NaN'
      case (faddeyeva_fault_threads)
        error stop 'add_bin_means: threads is negative'
      case (faddeyeva_fault_spectrum)
        error stop 'add_bin_means: means is not a separate array with one element fewer than edges'
      case (faddeyeva_fault_cutoffs)
        error stop 'add_bin_means: cutoffs is not of the size of lines, or one is negative or NaN'
      case (faddeyeva_fault_wing)
        error stop 'add_bin_means: a wing segment is not finite, is negative or out of order, or is past the 4096th'
      case default
        error stop 'add_bin_means: there is not enough memory'
      end select
    end if
  end subroutine

  pure recursive type(faddeyeva_collisions) function given(shift, gamma2, delta2, nu_re, nu_im, eta)
    real(c_double), intent(in), optional :: shift, gamma2, delta2, nu_re, nu_im, eta
    given%shift = 0
    if (present(shift)) given%shift = shift
    given%gamma2 = 0
    if (present(gamma2)) given%gamma2 = gamma2
    given%delta2 = 0
    if (present(delta2)) given%delta2 = delta2
    given%nu_re = 0
    if (present(nu_re)) given%nu_re = nu_re
    given%nu_im = 0
    if (present(nu_im)) given%nu_im = nu_im
    given%eta = 0
    if (present(eta)) given%eta = eta
  end function

  ! The real part is the absorption and the imaginary part the dispersion. Outside the profile's domain both are NaN.
  elemental function hartmann_tran_0(offset, doppler_hwhm, lorentz_hwhm, &
      shift, gamma2, delta2, nu_re, nu_im, eta, sdgts)
    real(c_double), intent(in) :: offset
    real(c_double), intent(in) :: doppler_hwhm, lorentz_hwhm
    real(c_double), intent(in), optional :: shift, gamma2, delta2, nu_re, nu_im, eta
    integer, intent(in), optional :: sdgts
    complex(c_double) :: hartmann_tran_0
    block
      hartmann_tran_0 = hartmann_tran_at(offset, doppler_hwhm, lorentz_hwhm, shift, gamma2, delta2, nu_re, nu_im, eta, sdgts)
    end block
  end function

  pure recursive function hartmann_tran_at(offset, doppler_hwhm, lorentz_hwhm, &
      shift, gamma2, delta2, nu_re, nu_im, eta, sdgts) result(profile)
    real(c_double), intent(in) :: offset
    real(c_double), intent(in) :: doppler_hwhm, lorentz_hwhm
    real(c_double), intent(in), optional :: shift, gamma2, delta2, nu_re, nu_im, eta
    integer, intent(in), optional :: sdgts
    complex(c_double) :: profile
    type(faddeyeva_collisions) :: collisions
    real(c_double), target :: at, absorption, dispersion
    collisions = given(shift, gamma2, delta2, nu_re, nu_im, eta)
    at = offset
    absorption = transfer(-1_c_int64_t, 1.0_c_double)
    dispersion = absorption
    call c_hartmann_tran(1_c_size_t, c_loc(at), doppler_hwhm, lorentz_hwhm, collisions, c_digits(sdgts, 11), &
      c_loc(absorption), c_loc(dispersion))
    profile = cmplx(absorption, dispersion, c_double)
  end function

  pure recursive function hartmann_tran_1(offset, doppler_hwhm, lorentz_hwhm, &
      shift, gamma2, delta2, nu_re, nu_im, eta, sdgts) result(profile)
    real(c_double), intent(in), target :: offset(:)
    real(c_double), intent(in) :: doppler_hwhm, lorentz_hwhm
    real(c_double), intent(in), optional :: shift, gamma2, delta2, nu_re, nu_im, eta
    integer, intent(in), optional :: sdgts
    complex(c_double), allocatable :: profile(:)
    type(faddeyeva_collisions) :: collisions
    real(c_double), target :: offset_buffer(chunk), absorption_buffer(chunk), dispersion_buffer(chunk)
    type(c_ptr) :: at_offset, at_absorption, at_dispersion
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed
    collisions = given(shift, gamma2, delta2, nu_re, nu_im, eta)
    allocate (profile(size(offset, kind=c_size_t)))
    ! A refused call writes nothing.
    absorption_buffer = transfer(-1_c_int64_t, 1.0_c_double)
    dispersion_buffer = absorption_buffer
    offset_is_packed = is_packed(offset)
    step = chunk
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_absorption = c_loc(absorption_buffer)
      at_dispersion = c_loc(dispersion_buffer)
      call c_hartmann_tran(n, at_offset, doppler_hwhm, lorentz_hwhm, collisions, c_digits(sdgts, 11), &
        at_absorption, at_dispersion)
      profile(first:last) = cmplx(absorption_buffer(:n), dispersion_buffer(:n), c_double)
    end do
  end function

  elemental real(c_double) function hartmann_tran_beta(nu_re, doppler_hwhm, mass_ratio)
    real(c_double), intent(in) :: nu_re, doppler_hwhm, mass_ratio
    block
      hartmann_tran_beta = c_beta(nu_re, doppler_hwhm, mass_ratio)
    end block
  end function

  elemental real(c_float) function voigt_s00(x, y, sdgts)
    real(c_float), intent(in) :: x, y
    integer, intent(in), optional :: sdgts
    block
      voigt_s00 = c_voigt_s(x, y, c_digits(sdgts, 6))
    end block
  end function

  elemental real(c_float) function voigt_profile_s000(offset, doppler_hwhm, lorentz_hwhm, sdgts)
    real(c_float), intent(in) :: offset, doppler_hwhm, lorentz_hwhm
    integer, intent(in), optional :: sdgts
    block
      voigt_profile_s000 = c_profile_s(offset, doppler_hwhm, lorentz_hwhm, c_digits(sdgts, 6), c_null_ptr)
    end block
  end function

  elemental subroutine voigt_profile_gradient_s000(offset, doppler_hwhm, lorentz_hwhm, profile, &
      d_offset, d_doppler, d_lorentz, sdgts)
    real(c_float), intent(in) :: offset, doppler_hwhm, lorentz_hwhm
    real(c_float), intent(out) :: profile, d_offset, d_doppler, d_lorentz
    integer, intent(in), optional :: sdgts
    call gradient_at_s(offset, doppler_hwhm, lorentz_hwhm, profile, d_offset, d_doppler, d_lorentz, sdgts)
  end subroutine

  pure recursive subroutine gradient_at_s(offset, doppler_hwhm, lorentz_hwhm, profile, &
      d_offset, d_doppler, d_lorentz, sdgts)
    real(c_float), intent(in) :: offset, doppler_hwhm, lorentz_hwhm
    real(c_float), intent(out) :: profile, d_offset, d_doppler, d_lorentz
    integer, intent(in), optional :: sdgts
    real(c_float), target :: point(3), value, gradient(3)
    point(1) = offset
    point(2) = doppler_hwhm
    point(3) = lorentz_hwhm
    call c_profile_array_s(1_c_size_t, c_loc(point(1)), c_loc(point(2)), c_loc(point(3)), for_all, c_digits(sdgts, 6), &
      c_loc(value), c_loc(gradient))
    profile = value
    d_offset = gradient(1)
    d_doppler = gradient(2)
    d_lorentz = gradient(3)
  end subroutine

  elemental real(c_float) function voigt_hwhm_s00(doppler_hwhm, lorentz_hwhm)
    real(c_float), intent(in) :: doppler_hwhm, lorentz_hwhm
    block
      voigt_hwhm_s00 = c_hwhm_s(doppler_hwhm, lorentz_hwhm)
    end block
  end function

  pure recursive function voigt_hwhm_s01(doppler_hwhm, lorentz_hwhm) result(f)
    real(c_float), intent(in) :: doppler_hwhm, lorentz_hwhm(:)
    real(c_float), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(lorentz_hwhm, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = c_hwhm_s(doppler_hwhm, lorentz_hwhm(j))
    end do
  end function

  pure recursive function voigt_hwhm_s10(doppler_hwhm, lorentz_hwhm) result(f)
    real(c_float), intent(in) :: doppler_hwhm(:), lorentz_hwhm
    real(c_float), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(doppler_hwhm, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = c_hwhm_s(doppler_hwhm(j), lorentz_hwhm)
    end do
  end function

  pure recursive function voigt_hwhm_s11(doppler_hwhm, lorentz_hwhm) result(f)
    real(c_float), intent(in) :: doppler_hwhm(:), lorentz_hwhm(:)
    real(c_float), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(min(size(doppler_hwhm, kind=c_size_t), size(lorentz_hwhm, kind=c_size_t))))
    do j = 1, size(f, kind=c_size_t)
      f(j) = c_hwhm_s(doppler_hwhm(j), lorentz_hwhm(j))
    end do
  end function

  pure recursive function voigt_s01(x, y, sdgts) result(v)
    real(c_float), intent(in), target :: x, y(:)
    integer, intent(in), optional :: sdgts
    real(c_float), allocatable, target :: v(:)
    real(c_float), target :: x_buffer(chunk), y_buffer(chunk), v_buffer(chunk)
    type(c_ptr) :: at_x, at_y, at_v
    integer(c_size_t) :: first, last, n, step
    logical :: y_is_packed, v_is_packed
    allocate (v(size(y, kind=c_size_t)))
    y_is_packed = is_packed(y)
    v_is_packed = is_packed(v)
    step = chunk
    x_buffer(:min(chunk, size(y, kind=c_size_t))) = x
    do first = 1, size(y, kind=c_size_t), step
      last = min(first + step - 1, size(y, kind=c_size_t))
      n = last - first + 1
      at_x = c_loc(x_buffer)
      at_y = c_loc(y_buffer)
      if (y_is_packed) at_y = c_loc(y(first))
      if (.not. y_is_packed) y_buffer(:n) = y(first:last)
      at_v = c_loc(v_buffer)
      if (v_is_packed) at_v = c_loc(v(first))
      call c_voigt_array_s(n, at_x, at_y, for_each, &
        c_digits(sdgts, 6), at_v, c_null_ptr, c_null_ptr)
      if (.not. v_is_packed) v(first:last) = v_buffer(:n)
    end do
  end function

  pure recursive function voigt_s10(x, y, sdgts) result(v)
    real(c_float), intent(in), target :: x(:), y
    integer, intent(in), optional :: sdgts
    real(c_float), allocatable, target :: v(:)
    real(c_float), target :: x_buffer(chunk), v_buffer(chunk)
    type(c_ptr) :: at_x, at_v
    integer(c_size_t) :: first, last, n, step
    logical :: x_is_packed, v_is_packed
    allocate (v(size(x, kind=c_size_t)))
    x_is_packed = is_packed(x)
    v_is_packed = is_packed(v)
    step = max(chunk, size(x, kind=c_size_t))
    if (.not. x_is_packed) step = chunk
    if (.not. v_is_packed) step = chunk
    do first = 1, size(x, kind=c_size_t), step
      last = min(first + step - 1, size(x, kind=c_size_t))
      n = last - first + 1
      at_x = c_loc(x_buffer)
      if (x_is_packed) at_x = c_loc(x(first))
      if (.not. x_is_packed) x_buffer(:n) = x(first:last)
      at_v = c_loc(v_buffer)
      if (v_is_packed) at_v = c_loc(v(first))
      call c_voigt_array_s(n, at_x, c_loc(y), for_all, &
        c_digits(sdgts, 6), at_v, c_null_ptr, c_null_ptr)
      if (.not. v_is_packed) v(first:last) = v_buffer(:n)
    end do
  end function

  pure recursive function voigt_s11(x, y, sdgts) result(v)
    real(c_float), intent(in), target :: x(:), y(:)
    integer, intent(in), optional :: sdgts
    real(c_float), allocatable, target :: v(:)
    real(c_float), target :: x_buffer(chunk), y_buffer(chunk), v_buffer(chunk)
    type(c_ptr) :: at_x, at_y, at_v
    integer(c_size_t) :: first, last, n, step
    logical :: x_is_packed, y_is_packed, v_is_packed
    allocate (v(size(x, kind=c_size_t)))
    if (any(size(x, 1, c_size_t) /= [ &
        size(y, 1, c_size_t)])) then
      v = transfer(-1_c_int32_t, 1.0_c_float)
      return
    end if
    x_is_packed = is_packed(x)
    y_is_packed = is_packed(y)
    v_is_packed = is_packed(v)
    step = max(chunk, size(x, kind=c_size_t))
    if (.not. x_is_packed) step = chunk
    if (.not. y_is_packed) step = chunk
    if (.not. v_is_packed) step = chunk
    do first = 1, size(x, kind=c_size_t), step
      last = min(first + step - 1, size(x, kind=c_size_t))
      n = last - first + 1
      at_x = c_loc(x_buffer)
      if (x_is_packed) at_x = c_loc(x(first))
      if (.not. x_is_packed) x_buffer(:n) = x(first:last)
      at_y = c_loc(y_buffer)
      if (y_is_packed) at_y = c_loc(y(first))
      if (.not. y_is_packed) y_buffer(:n) = y(first:last)
      at_v = c_loc(v_buffer)
      if (v_is_packed) at_v = c_loc(v(first))
      call c_voigt_array_s(n, at_x, at_y, for_each, &
        c_digits(sdgts, 6), at_v, c_null_ptr, c_null_ptr)
      if (.not. v_is_packed) v(first:last) = v_buffer(:n)
    end do
  end function

  pure recursive function voigt_profile_s001(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_float), intent(in), target :: offset, doppler_hwhm, lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_float), allocatable, target :: profile(:)
    real(c_float), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: lorentz_hwhm_is_packed, profile_is_packed
    allocate (profile(size(lorentz_hwhm, kind=c_size_t)))
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    offset_buffer(:min(chunk, size(lorentz_hwhm, kind=c_size_t))) = offset
    doppler_hwhm_buffer(:min(chunk, size(lorentz_hwhm, kind=c_size_t))) = doppler_hwhm
    do first = 1, size(lorentz_hwhm, kind=c_size_t), step
      last = min(first + step - 1, size(lorentz_hwhm, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_s(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 6), at_profile, c_null_ptr)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end function

  pure recursive function voigt_profile_s010(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_float), intent(in), target :: offset, doppler_hwhm(:), lorentz_hwhm
    integer, intent(in), optional :: sdgts
    real(c_float), allocatable, target :: profile(:)
    real(c_float), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: doppler_hwhm_is_packed, profile_is_packed
    allocate (profile(size(doppler_hwhm, kind=c_size_t)))
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    offset_buffer(:min(chunk, size(doppler_hwhm, kind=c_size_t))) = offset
    lorentz_hwhm_buffer(:min(chunk, size(doppler_hwhm, kind=c_size_t))) = lorentz_hwhm
    do first = 1, size(doppler_hwhm, kind=c_size_t), step
      last = min(first + step - 1, size(doppler_hwhm, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_s(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 6), at_profile, c_null_ptr)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end function

  pure recursive function voigt_profile_s011(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_float), intent(in), target :: offset, doppler_hwhm(:), lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_float), allocatable, target :: profile(:)
    real(c_float), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: doppler_hwhm_is_packed, lorentz_hwhm_is_packed, profile_is_packed
    allocate (profile(size(doppler_hwhm, kind=c_size_t)))
    if (any(size(doppler_hwhm, 1, c_size_t) /= [ &
        size(lorentz_hwhm, 1, c_size_t)])) then
      profile = transfer(-1_c_int32_t, 1.0_c_float)
      return
    end if
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    offset_buffer(:min(chunk, size(doppler_hwhm, kind=c_size_t))) = offset
    do first = 1, size(doppler_hwhm, kind=c_size_t), step
      last = min(first + step - 1, size(doppler_hwhm, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_s(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 6), at_profile, c_null_ptr)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end function

  pure recursive function voigt_profile_s100(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_float), intent(in), target :: offset(:), doppler_hwhm, lorentz_hwhm
    integer, intent(in), optional :: sdgts
    real(c_float), allocatable, target :: profile(:)
    real(c_float), target :: offset_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, profile_is_packed
    allocate (profile(size(offset, kind=c_size_t)))
    offset_is_packed = is_packed(offset)
    profile_is_packed = is_packed(profile)
    step = max(chunk, size(offset, kind=c_size_t))
    if (.not. offset_is_packed) step = chunk
    if (.not. profile_is_packed) step = chunk
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_s(n, at_offset, c_loc(doppler_hwhm), c_loc(lorentz_hwhm), for_all, &
        c_digits(sdgts, 6), at_profile, c_null_ptr)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end function

  pure recursive function voigt_profile_s101(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_float), intent(in), target :: offset(:), doppler_hwhm, lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_float), allocatable, target :: profile(:)
    real(c_float), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, lorentz_hwhm_is_packed, profile_is_packed
    allocate (profile(size(offset, kind=c_size_t)))
    if (any(size(offset, 1, c_size_t) /= [ &
        size(lorentz_hwhm, 1, c_size_t)])) then
      profile = transfer(-1_c_int32_t, 1.0_c_float)
      return
    end if
    offset_is_packed = is_packed(offset)
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    doppler_hwhm_buffer(:min(chunk, size(offset, kind=c_size_t))) = doppler_hwhm
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_s(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 6), at_profile, c_null_ptr)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end function

  pure recursive function voigt_profile_s110(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_float), intent(in), target :: offset(:), doppler_hwhm(:), lorentz_hwhm
    integer, intent(in), optional :: sdgts
    real(c_float), allocatable, target :: profile(:)
    real(c_float), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, doppler_hwhm_is_packed, profile_is_packed
    allocate (profile(size(offset, kind=c_size_t)))
    if (any(size(offset, 1, c_size_t) /= [ &
        size(doppler_hwhm, 1, c_size_t)])) then
      profile = transfer(-1_c_int32_t, 1.0_c_float)
      return
    end if
    offset_is_packed = is_packed(offset)
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    lorentz_hwhm_buffer(:min(chunk, size(offset, kind=c_size_t))) = lorentz_hwhm
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_s(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 6), at_profile, c_null_ptr)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end function

  pure recursive function voigt_profile_s111(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_float), intent(in), target :: offset(:), doppler_hwhm(:), lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_float), allocatable, target :: profile(:)
    real(c_float), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, doppler_hwhm_is_packed, lorentz_hwhm_is_packed, profile_is_packed
    allocate (profile(size(offset, kind=c_size_t)))
    if (any(size(offset, 1, c_size_t) /= [ &
        size(doppler_hwhm, 1, c_size_t), &
        size(lorentz_hwhm, 1, c_size_t)])) then
      profile = transfer(-1_c_int32_t, 1.0_c_float)
      return
    end if
    offset_is_packed = is_packed(offset)
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = max(chunk, size(offset, kind=c_size_t))
    if (.not. offset_is_packed) step = chunk
    if (.not. doppler_hwhm_is_packed) step = chunk
    if (.not. lorentz_hwhm_is_packed) step = chunk
    if (.not. profile_is_packed) step = chunk
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_s(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 6), at_profile, c_null_ptr)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end function

  pure recursive subroutine voigt_profile_gradient_s001(offset, doppler_hwhm, lorentz_hwhm, &
      profile, d_offset, d_doppler, d_lorentz, sdgts)
    real(c_float), intent(in), target :: offset, doppler_hwhm, lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_float), intent(out), target :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    real(c_float), target :: gradient(3, chunk)
    real(c_float), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: lorentz_hwhm_is_packed, profile_is_packed
    if (any(size(lorentz_hwhm, 1, c_size_t) /= [ &
        size(profile, 1, c_size_t), &
        size(d_offset, 1, c_size_t), &
        size(d_doppler, 1, c_size_t), &
        size(d_lorentz, 1, c_size_t)])) then
      profile = transfer(-1_c_int32_t, 1.0_c_float)
      d_offset = transfer(-1_c_int32_t, 1.0_c_float)
      d_doppler = transfer(-1_c_int32_t, 1.0_c_float)
      d_lorentz = transfer(-1_c_int32_t, 1.0_c_float)
      return
    end if
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    offset_buffer(:min(chunk, size(lorentz_hwhm, kind=c_size_t))) = offset
    doppler_hwhm_buffer(:min(chunk, size(lorentz_hwhm, kind=c_size_t))) = doppler_hwhm
    do first = 1, size(lorentz_hwhm, kind=c_size_t), step
      last = min(first + step - 1, size(lorentz_hwhm, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_s(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 6), at_profile, c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end subroutine

  pure recursive subroutine voigt_profile_gradient_s010(offset, doppler_hwhm, lorentz_hwhm, &
      profile, d_offset, d_doppler, d_lorentz, sdgts)
    real(c_float), intent(in), target :: offset, doppler_hwhm(:), lorentz_hwhm
    integer, intent(in), optional :: sdgts
    real(c_float), intent(out), target :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    real(c_float), target :: gradient(3, chunk)
    real(c_float), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: doppler_hwhm_is_packed, profile_is_packed
    if (any(size(doppler_hwhm, 1, c_size_t) /= [ &
        size(profile, 1, c_size_t), &
        size(d_offset, 1, c_size_t), &
        size(d_doppler, 1, c_size_t), &
        size(d_lorentz, 1, c_size_t)])) then
      profile = transfer(-1_c_int32_t, 1.0_c_float)
      d_offset = transfer(-1_c_int32_t, 1.0_c_float)
      d_doppler = transfer(-1_c_int32_t, 1.0_c_float)
      d_lorentz = transfer(-1_c_int32_t, 1.0_c_float)
      return
    end if
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    offset_buffer(:min(chunk, size(doppler_hwhm, kind=c_size_t))) = offset
    lorentz_hwhm_buffer(:min(chunk, size(doppler_hwhm, kind=c_size_t))) = lorentz_hwhm
    do first = 1, size(doppler_hwhm, kind=c_size_t), step
      last = min(first + step - 1, size(doppler_hwhm, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_s(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 6), at_profile, c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end subroutine

  pure recursive subroutine voigt_profile_gradient_s011(offset, doppler_hwhm, lorentz_hwhm, &
      profile, d_offset, d_doppler, d_lorentz, sdgts)
    real(c_float), intent(in), target :: offset, doppler_hwhm(:), lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_float), intent(out), target :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    real(c_float), target :: gradient(3, chunk)
    real(c_float), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: doppler_hwhm_is_packed, lorentz_hwhm_is_packed, profile_is_packed
    if (any(size(doppler_hwhm, 1, c_size_t) /= [ &
        size(lorentz_hwhm, 1, c_size_t), &
        size(profile, 1, c_size_t), &
        size(d_offset, 1, c_size_t), &
        size(d_doppler, 1, c_size_t), &
        size(d_lorentz, 1, c_size_t)])) then
      profile = transfer(-1_c_int32_t, 1.0_c_float)
      d_offset = transfer(-1_c_int32_t, 1.0_c_float)
      d_doppler = transfer(-1_c_int32_t, 1.0_c_float)
      d_lorentz = transfer(-1_c_int32_t, 1.0_c_float)
      return
    end if
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    offset_buffer(:min(chunk, size(doppler_hwhm, kind=c_size_t))) = offset
    do first = 1, size(doppler_hwhm, kind=c_size_t), step
      last = min(first + step - 1, size(doppler_hwhm, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_s(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 6), at_profile, c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end subroutine

  pure recursive subroutine voigt_profile_gradient_s100(offset, doppler_hwhm, lorentz_hwhm, &
      profile, d_offset, d_doppler, d_lorentz, sdgts)
    real(c_float), intent(in), target :: offset(:), doppler_hwhm, lorentz_hwhm
    integer, intent(in), optional :: sdgts
    real(c_float), intent(out), target :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    real(c_float), target :: gradient(3, chunk)
    real(c_float), target :: offset_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, profile_is_packed
    if (any(size(offset, 1, c_size_t) /= [ &
        size(profile, 1, c_size_t), &
        size(d_offset, 1, c_size_t), &
        size(d_doppler, 1, c_size_t), &
        size(d_lorentz, 1, c_size_t)])) then
      profile = transfer(-1_c_int32_t, 1.0_c_float)
      d_offset = transfer(-1_c_int32_t, 1.0_c_float)
      d_doppler = transfer(-1_c_int32_t, 1.0_c_float)
      d_lorentz = transfer(-1_c_int32_t, 1.0_c_float)
      return
    end if
    offset_is_packed = is_packed(offset)
    profile_is_packed = is_packed(profile)
    step = chunk
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_s(n, at_offset, c_loc(doppler_hwhm), c_loc(lorentz_hwhm), for_all, &
        c_digits(sdgts, 6), at_profile, c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end subroutine

  pure recursive subroutine voigt_profile_gradient_s101(offset, doppler_hwhm, lorentz_hwhm, &
      profile, d_offset, d_doppler, d_lorentz, sdgts)
    real(c_float), intent(in), target :: offset(:), doppler_hwhm, lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_float), intent(out), target :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    real(c_float), target :: gradient(3, chunk)
    real(c_float), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, lorentz_hwhm_is_packed, profile_is_packed
    if (any(size(offset, 1, c_size_t) /= [ &
        size(lorentz_hwhm, 1, c_size_t), &
        size(profile, 1, c_size_t), &
        size(d_offset, 1, c_size_t), &
        size(d_doppler, 1, c_size_t), &
        size(d_lorentz, 1, c_size_t)])) then
      profile = transfer(-1_c_int32_t, 1.0_c_float)
      d_offset = transfer(-1_c_int32_t, 1.0_c_float)
      d_doppler = transfer(-1_c_int32_t, 1.0_c_float)
      d_lorentz = transfer(-1_c_int32_t, 1.0_c_float)
      return
    end if
    offset_is_packed = is_packed(offset)
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    doppler_hwhm_buffer(:min(chunk, size(offset, kind=c_size_t))) = doppler_hwhm
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_s(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 6), at_profile, c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end subroutine

  pure recursive subroutine voigt_profile_gradient_s110(offset, doppler_hwhm, lorentz_hwhm, &
      profile, d_offset, d_doppler, d_lorentz, sdgts)
    real(c_float), intent(in), target :: offset(:), doppler_hwhm(:), lorentz_hwhm
    integer, intent(in), optional :: sdgts
    real(c_float), intent(out), target :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    real(c_float), target :: gradient(3, chunk)
    real(c_float), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, doppler_hwhm_is_packed, profile_is_packed
    if (any(size(offset, 1, c_size_t) /= [ &
        size(doppler_hwhm, 1, c_size_t), &
        size(profile, 1, c_size_t), &
        size(d_offset, 1, c_size_t), &
        size(d_doppler, 1, c_size_t), &
        size(d_lorentz, 1, c_size_t)])) then
      profile = transfer(-1_c_int32_t, 1.0_c_float)
      d_offset = transfer(-1_c_int32_t, 1.0_c_float)
      d_doppler = transfer(-1_c_int32_t, 1.0_c_float)
      d_lorentz = transfer(-1_c_int32_t, 1.0_c_float)
      return
    end if
    offset_is_packed = is_packed(offset)
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    lorentz_hwhm_buffer(:min(chunk, size(offset, kind=c_size_t))) = lorentz_hwhm
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_s(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 6), at_profile, c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end subroutine

  pure recursive subroutine voigt_profile_gradient_s111(offset, doppler_hwhm, lorentz_hwhm, &
      profile, d_offset, d_doppler, d_lorentz, sdgts)
    real(c_float), intent(in), target :: offset(:), doppler_hwhm(:), lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_float), intent(out), target :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    real(c_float), target :: gradient(3, chunk)
    real(c_float), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, doppler_hwhm_is_packed, lorentz_hwhm_is_packed, profile_is_packed
    if (any(size(offset, 1, c_size_t) /= [ &
        size(doppler_hwhm, 1, c_size_t), &
        size(lorentz_hwhm, 1, c_size_t), &
        size(profile, 1, c_size_t), &
        size(d_offset, 1, c_size_t), &
        size(d_doppler, 1, c_size_t), &
        size(d_lorentz, 1, c_size_t)])) then
      profile = transfer(-1_c_int32_t, 1.0_c_float)
      d_offset = transfer(-1_c_int32_t, 1.0_c_float)
      d_doppler = transfer(-1_c_int32_t, 1.0_c_float)
      d_lorentz = transfer(-1_c_int32_t, 1.0_c_float)
      return
    end if
    offset_is_packed = is_packed(offset)
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_s(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 6), at_profile, c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end subroutine

  ! V, and L if l is present.
  pure recursive subroutine voigt_array_s00(x, y, v, l, sdgts, stat)
    real(c_float), intent(in), target :: x, y
    real(c_float), intent(out), target :: v
    real(c_float), intent(out), optional, target :: l
    integer, intent(in), optional :: sdgts
    integer, intent(out), optional :: stat
    integer(c_int), target :: status
    complex(c_float), target :: w
    if (present(l)) then
      if (present(stat)) then
        call c_w_s(x, y, c_digits(sdgts, 6), c_loc(w), c_null_ptr, c_null_ptr, c_loc(status))
        stat = status
      else
        call c_w_s(x, y, c_digits(sdgts, 6), c_loc(w), c_null_ptr, c_null_ptr, c_null_ptr)
      end if
      v = real(w)
      l = aimag(w)
    else
      call c_voigt_array_s(1_c_size_t, c_loc(x), c_loc(y), for_all, c_digits(sdgts, 6), c_loc(v), c_null_ptr, c_loc(status))
      if (present(stat)) stat = status
    end if
  end subroutine

  ! V, and L if l is present. If the sizes differ, stat is -2 and the outputs are NaN.
  pure recursive subroutine voigt_array_s01(x, y, v, l, sdgts, stat)
    real(c_float), intent(in), target :: x, y(:)
    real(c_float), intent(out), target :: v(:)
    real(c_float), intent(out), optional, target :: l(:)
    integer, intent(in), optional :: sdgts
    integer, intent(out), optional :: stat
    integer(c_int), target :: status
    real(c_float), target :: x_buffer(chunk), y_buffer(chunk), v_buffer(chunk), l_buffer(chunk)
    type(c_ptr) :: at_x, at_y, at_v, at_l
    integer(c_size_t) :: first, last, n, step
    logical :: y_is_packed, v_is_packed, l_is_packed
    logical :: fits

    fits = size(v, kind=c_size_t) == size(y, kind=c_size_t)
    if (present(l)) fits = fits .and. size(l, kind=c_size_t) == size(v, kind=c_size_t)
    if (.not. fits) then
      v = transfer(-1_c_int32_t, 1.0_c_float)
      if (present(l)) l = transfer(-1_c_int32_t, 1.0_c_float)
      if (present(stat)) stat = invalid
      return
    end if
    if (present(stat)) stat = merge(1, merge(2, 0, c_digits(sdgts, 6) > 6), c_digits(sdgts, 6) < 4)
    y_is_packed = is_packed(y)
    v_is_packed = is_packed(v)
    l_is_packed = .true.
    if (present(l)) l_is_packed = is_packed(l)
    step = chunk
    x_buffer(:min(chunk, size(v, kind=c_size_t))) = x
    do first = 1, size(v, kind=c_size_t), step
      last = min(first + step - 1, size(v, kind=c_size_t))
      n = last - first + 1
      at_x = c_loc(x_buffer)
      at_y = c_loc(y_buffer)
      if (y_is_packed) at_y = c_loc(y(first))
      if (.not. y_is_packed) y_buffer(:n) = y(first:last)
      at_v = c_loc(v_buffer)
      if (v_is_packed) at_v = c_loc(v(first))
      at_l = c_null_ptr
      if (present(l)) then
        at_l = c_loc(l_buffer)
        if (l_is_packed) at_l = c_loc(l(first))
      end if
      call c_voigt_array_s(n, at_x, at_y, for_each, c_digits(sdgts, 6), at_v, at_l, c_loc(status))
      if (present(stat) .and. status == overflow) stat = overflow
      if (.not. v_is_packed) v(first:last) = v_buffer(:n)
      if (.not. l_is_packed) l(first:last) = l_buffer(:n)
    end do
  end subroutine

  ! V, and L if l is present. If the sizes differ, stat is -2 and the outputs are NaN.
  pure recursive subroutine voigt_array_s10(x, y, v, l, sdgts, stat)
    real(c_float), intent(in), target :: x(:), y
    real(c_float), intent(out), target :: v(:)
    real(c_float), intent(out), optional, target :: l(:)
    integer, intent(in), optional :: sdgts
    integer, intent(out), optional :: stat
    integer(c_int), target :: status
    real(c_float), target :: x_buffer(chunk), v_buffer(chunk), l_buffer(chunk)
    type(c_ptr) :: at_x, at_v, at_l
    integer(c_size_t) :: first, last, n, step
    logical :: x_is_packed, v_is_packed, l_is_packed
    logical :: fits

    fits = size(v, kind=c_size_t) == size(x, kind=c_size_t)
    if (present(l)) fits = fits .and. size(l, kind=c_size_t) == size(v, kind=c_size_t)
    if (.not. fits) then
      v = transfer(-1_c_int32_t, 1.0_c_float)
      if (present(l)) l = transfer(-1_c_int32_t, 1.0_c_float)
      if (present(stat)) stat = invalid
      return
    end if
    if (present(stat)) stat = merge(1, merge(2, 0, c_digits(sdgts, 6) > 6), c_digits(sdgts, 6) < 4)
    x_is_packed = is_packed(x)
    v_is_packed = is_packed(v)
    l_is_packed = .true.
    if (present(l)) l_is_packed = is_packed(l)
    step = max(chunk, size(v, kind=c_size_t))
    if (.not. x_is_packed) step = chunk
    if (.not. v_is_packed) step = chunk
    if (.not. l_is_packed) step = chunk
    do first = 1, size(v, kind=c_size_t), step
      last = min(first + step - 1, size(v, kind=c_size_t))
      n = last - first + 1
      at_x = c_loc(x_buffer)
      if (x_is_packed) at_x = c_loc(x(first))
      if (.not. x_is_packed) x_buffer(:n) = x(first:last)
      at_v = c_loc(v_buffer)
      if (v_is_packed) at_v = c_loc(v(first))
      at_l = c_null_ptr
      if (present(l)) then
        at_l = c_loc(l_buffer)
        if (l_is_packed) at_l = c_loc(l(first))
      end if
      call c_voigt_array_s(n, at_x, c_loc(y), for_all, c_digits(sdgts, 6), at_v, at_l, c_loc(status))
      if (present(stat) .and. status == overflow) stat = overflow
      if (.not. v_is_packed) v(first:last) = v_buffer(:n)
      if (.not. l_is_packed) l(first:last) = l_buffer(:n)
    end do
  end subroutine

  ! V, and L if l is present. If the sizes differ, stat is -2 and the outputs are NaN.
  pure recursive subroutine voigt_array_s11(x, y, v, l, sdgts, stat)
    real(c_float), intent(in), target :: x(:), y(:)
    real(c_float), intent(out), target :: v(:)
    real(c_float), intent(out), optional, target :: l(:)
    integer, intent(in), optional :: sdgts
    integer, intent(out), optional :: stat
    integer(c_int), target :: status
    real(c_float), target :: x_buffer(chunk), y_buffer(chunk), v_buffer(chunk), l_buffer(chunk)
    type(c_ptr) :: at_x, at_y, at_v, at_l
    integer(c_size_t) :: first, last, n, step
    logical :: x_is_packed, y_is_packed, v_is_packed, l_is_packed
    logical :: fits

    fits = size(v, kind=c_size_t) == size(x, kind=c_size_t) .and. size(v, kind=c_size_t) == size(y, kind=c_size_t)
    if (present(l)) fits = fits .and. size(l, kind=c_size_t) == size(v, kind=c_size_t)
    if (.not. fits) then
      v = transfer(-1_c_int32_t, 1.0_c_float)
      if (present(l)) l = transfer(-1_c_int32_t, 1.0_c_float)
      if (present(stat)) stat = invalid
      return
    end if
    if (present(stat)) stat = merge(1, merge(2, 0, c_digits(sdgts, 6) > 6), c_digits(sdgts, 6) < 4)
    x_is_packed = is_packed(x)
    y_is_packed = is_packed(y)
    v_is_packed = is_packed(v)
    l_is_packed = .true.
    if (present(l)) l_is_packed = is_packed(l)
    step = max(chunk, size(v, kind=c_size_t))
    if (.not. x_is_packed) step = chunk
    if (.not. y_is_packed) step = chunk
    if (.not. v_is_packed) step = chunk
    if (.not. l_is_packed) step = chunk
    do first = 1, size(v, kind=c_size_t), step
      last = min(first + step - 1, size(v, kind=c_size_t))
      n = last - first + 1
      at_x = c_loc(x_buffer)
      if (x_is_packed) at_x = c_loc(x(first))
      if (.not. x_is_packed) x_buffer(:n) = x(first:last)
      at_y = c_loc(y_buffer)
      if (y_is_packed) at_y = c_loc(y(first))
      if (.not. y_is_packed) y_buffer(:n) = y(first:last)
      at_v = c_loc(v_buffer)
      if (v_is_packed) at_v = c_loc(v(first))
      at_l = c_null_ptr
      if (present(l)) then
        at_l = c_loc(l_buffer)
        if (l_is_packed) at_l = c_loc(l(first))
      end if
      call c_voigt_array_s(n, at_x, at_y, for_each, c_digits(sdgts, 6), at_v, at_l, c_loc(status))
      if (present(stat) .and. status == overflow) stat = overflow
      if (.not. v_is_packed) v(first:last) = v_buffer(:n)
      if (.not. l_is_packed) l(first:last) = l_buffer(:n)
    end do
  end subroutine

  elemental complex(c_float) function erf_s0(z, sdgts)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    block
      call c_erf_s(real(z), aimag(z), c_digits(sdgts, 6), erf_s0, c_null_ptr)
    end block
  end function

  pure recursive function erf_s1(z, sdgts) result(f)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_s(1_c_int, z, c_digits(sdgts, 6), f)
  end function

  elemental complex(c_float) function erfc_s0(z, sdgts)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    block
      call c_erfc_s(real(z), aimag(z), c_digits(sdgts, 6), erfc_s0, c_null_ptr)
    end block
  end function

  pure recursive function erfc_s1(z, sdgts) result(f)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_s(2_c_int, z, c_digits(sdgts, 6), f)
  end function

  elemental complex(c_float) function erfcx_s0(z, sdgts)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    block
      call c_erfcx_s(real(z), aimag(z), c_digits(sdgts, 6), erfcx_s0, c_null_ptr)
    end block
  end function

  pure recursive function erfcx_s1(z, sdgts) result(f)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_s(3_c_int, z, c_digits(sdgts, 6), f)
  end function

  elemental complex(c_float) function erfi_s0(z, sdgts)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    block
      call c_erfi_s(real(z), aimag(z), c_digits(sdgts, 6), erfi_s0, c_null_ptr)
    end block
  end function

  pure recursive function erfi_s1(z, sdgts) result(f)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_s(4_c_int, z, c_digits(sdgts, 6), f)
  end function

  elemental complex(c_float) function dawson_s0(z, sdgts)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    block
      call c_dawson_s(real(z), aimag(z), c_digits(sdgts, 6), dawson_s0, c_null_ptr)
    end block
  end function

  pure recursive function dawson_s1(z, sdgts) result(f)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_s(5_c_int, z, c_digits(sdgts, 6), f)
  end function

  elemental complex(c_float) function plasma_z_s0(z, sdgts)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    block
      call c_plasma_z_s(real(z), aimag(z), c_digits(sdgts, 6), plasma_z_s0, c_null_ptr)
    end block
  end function

  pure recursive function plasma_z_s1(z, sdgts) result(f)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_s(6_c_int, z, c_digits(sdgts, 6), f)
  end function

  elemental complex(c_float) function plasma_z_prime_s0(z, sdgts)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    block
      call c_plasma_z_prime_s(real(z), aimag(z), c_digits(sdgts, 6), plasma_z_prime_s0, c_null_ptr)
    end block
  end function

  pure recursive function plasma_z_prime_s1(z, sdgts) result(f)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_s(7_c_int, z, c_digits(sdgts, 6), f)
  end function

  elemental complex(c_float) function faddeyeva_wofz_s0(z)
    complex(c_float), intent(in) :: z
    block
      call c_wofz_s(real(z), aimag(z), faddeyeva_wofz_s0, c_null_ptr)
    end block
  end function

  pure recursive function faddeyeva_wofz_s1(z) result(f)
    complex(c_float), intent(in) :: z(:)
    complex(c_float), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_s(which_is_wofz, z, 0_c_int, f)
  end function

  pure recursive subroutine map_s(which, z, sdgts, f)
    integer(c_int), intent(in) :: which, sdgts
    complex(c_float), intent(in), target :: z(:)
    complex(c_float), intent(out), target :: f(size(z, kind=c_size_t))
    type(c_ptr) :: from
    if (size(z, kind=c_size_t) == 0) return
    from = c_loc(z(1))
    ! The result itself serves as the copy of a section.
    if (.not. is_packed(z)) then
      call copy_s(z, f)
      from = c_loc(f)
    end if
    call c_complex_s(which, size(z, kind=c_size_t), from, sdgts, c_loc(f), c_null_ptr, c_null_ptr, c_null_ptr)
  end subroutine

  ! Between targets, a compiler may assign through a temporary.
  pure recursive subroutine copy_s(from, to)
    complex(c_float), intent(in) :: from(:)
    complex(c_float), intent(out) :: to(:)
    to = from
  end subroutine

  elemental real(c_float) function erfcx_s_real0(x)
    real(c_float), intent(in) :: x
    block
      erfcx_s_real0 = c_erfcx_real_s(x)
    end block
  end function

  pure recursive function erfcx_s_real1(x) result(f)
    real(c_float), intent(in) :: x(:)
    real(c_float), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(x, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = c_erfcx_real_s(x(j))
    end do
  end function

  elemental real(c_float) function erfi_s_real0(x)
    real(c_float), intent(in) :: x
    block
      erfi_s_real0 = c_erfi_real_s(x)
    end block
  end function

  pure recursive function erfi_s_real1(x) result(f)
    real(c_float), intent(in) :: x(:)
    real(c_float), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(x, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = c_erfi_real_s(x(j))
    end do
  end function

  elemental real(c_float) function dawson_s_real0(x)
    real(c_float), intent(in) :: x
    block
      dawson_s_real0 = c_dawson_real_s(x)
    end block
  end function

  pure recursive function dawson_s_real1(x) result(f)
    real(c_float), intent(in) :: x(:)
    real(c_float), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(x, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = c_dawson_real_s(x(j))
    end do
  end function

  elemental real(c_double) function voigt_d00(x, y, sdgts)
    real(c_double), intent(in) :: x, y
    integer, intent(in), optional :: sdgts
    block
      voigt_d00 = c_voigt_d(x, y, c_digits(sdgts, 13))
    end block
  end function

  elemental real(c_double) function voigt_profile_d000(offset, doppler_hwhm, lorentz_hwhm, sdgts)
    real(c_double), intent(in) :: offset, doppler_hwhm, lorentz_hwhm
    integer, intent(in), optional :: sdgts
    block
      voigt_profile_d000 = c_profile_d(offset, doppler_hwhm, lorentz_hwhm, c_digits(sdgts, 13), c_null_ptr)
    end block
  end function

  elemental subroutine voigt_profile_gradient_d000(offset, doppler_hwhm, lorentz_hwhm, profile, &
      d_offset, d_doppler, d_lorentz, sdgts)
    real(c_double), intent(in) :: offset, doppler_hwhm, lorentz_hwhm
    real(c_double), intent(out) :: profile, d_offset, d_doppler, d_lorentz
    integer, intent(in), optional :: sdgts
    call gradient_at_d(offset, doppler_hwhm, lorentz_hwhm, profile, d_offset, d_doppler, d_lorentz, sdgts)
  end subroutine

  pure recursive subroutine gradient_at_d(offset, doppler_hwhm, lorentz_hwhm, profile, &
      d_offset, d_doppler, d_lorentz, sdgts)
    real(c_double), intent(in) :: offset, doppler_hwhm, lorentz_hwhm
    real(c_double), intent(out) :: profile, d_offset, d_doppler, d_lorentz
    integer, intent(in), optional :: sdgts
    real(c_double), target :: point(3), value, gradient(3)
    point(1) = offset
    point(2) = doppler_hwhm
    point(3) = lorentz_hwhm
    call c_profile_array_d(1_c_size_t, c_loc(point(1)), c_loc(point(2)), c_loc(point(3)), for_all, c_digits(sdgts, 13), &
      c_loc(value), c_loc(gradient))
    profile = value
    d_offset = gradient(1)
    d_doppler = gradient(2)
    d_lorentz = gradient(3)
  end subroutine

  elemental real(c_double) function voigt_hwhm_d00(doppler_hwhm, lorentz_hwhm)
    real(c_double), intent(in) :: doppler_hwhm, lorentz_hwhm
    block
      voigt_hwhm_d00 = c_hwhm_d(doppler_hwhm, lorentz_hwhm)
    end block
  end function

  pure recursive function voigt_hwhm_d01(doppler_hwhm, lorentz_hwhm) result(f)
    real(c_double), intent(in) :: doppler_hwhm, lorentz_hwhm(:)
    real(c_double), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(lorentz_hwhm, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = c_hwhm_d(doppler_hwhm, lorentz_hwhm(j))
    end do
  end function

  pure recursive function voigt_hwhm_d10(doppler_hwhm, lorentz_hwhm) result(f)
    real(c_double), intent(in) :: doppler_hwhm(:), lorentz_hwhm
    real(c_double), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(doppler_hwhm, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = c_hwhm_d(doppler_hwhm(j), lorentz_hwhm)
    end do
  end function

  pure recursive function voigt_hwhm_d11(doppler_hwhm, lorentz_hwhm) result(f)
    real(c_double), intent(in) :: doppler_hwhm(:), lorentz_hwhm(:)
    real(c_double), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(min(size(doppler_hwhm, kind=c_size_t), size(lorentz_hwhm, kind=c_size_t))))
    do j = 1, size(f, kind=c_size_t)
      f(j) = c_hwhm_d(doppler_hwhm(j), lorentz_hwhm(j))
    end do
  end function

  pure recursive function voigt_d01(x, y, sdgts) result(v)
    real(c_double), intent(in), target :: x, y(:)
    integer, intent(in), optional :: sdgts
    real(c_double), allocatable, target :: v(:)
    real(c_double), target :: x_buffer(chunk), y_buffer(chunk), v_buffer(chunk)
    type(c_ptr) :: at_x, at_y, at_v
    integer(c_size_t) :: first, last, n, step
    logical :: y_is_packed, v_is_packed
    allocate (v(size(y, kind=c_size_t)))
    y_is_packed = is_packed(y)
    v_is_packed = is_packed(v)
    step = chunk
    x_buffer(:min(chunk, size(y, kind=c_size_t))) = x
    do first = 1, size(y, kind=c_size_t), step
      last = min(first + step - 1, size(y, kind=c_size_t))
      n = last - first + 1
      at_x = c_loc(x_buffer)
      at_y = c_loc(y_buffer)
      if (y_is_packed) at_y = c_loc(y(first))
      if (.not. y_is_packed) y_buffer(:n) = y(first:last)
      at_v = c_loc(v_buffer)
      if (v_is_packed) at_v = c_loc(v(first))
      call c_voigt_array_d(n, at_x, at_y, for_each, &
        c_digits(sdgts, 13), at_v, c_null_ptr, c_null_ptr)
      if (.not. v_is_packed) v(first:last) = v_buffer(:n)
    end do
  end function

  pure recursive function voigt_d10(x, y, sdgts) result(v)
    real(c_double), intent(in), target :: x(:), y
    integer, intent(in), optional :: sdgts
    real(c_double), allocatable, target :: v(:)
    real(c_double), target :: x_buffer(chunk), v_buffer(chunk)
    type(c_ptr) :: at_x, at_v
    integer(c_size_t) :: first, last, n, step
    logical :: x_is_packed, v_is_packed
    allocate (v(size(x, kind=c_size_t)))
    x_is_packed = is_packed(x)
    v_is_packed = is_packed(v)
    step = max(chunk, size(x, kind=c_size_t))
    if (.not. x_is_packed) step = chunk
    if (.not. v_is_packed) step = chunk
    do first = 1, size(x, kind=c_size_t), step
      last = min(first + step - 1, size(x, kind=c_size_t))
      n = last - first + 1
      at_x = c_loc(x_buffer)
      if (x_is_packed) at_x = c_loc(x(first))
      if (.not. x_is_packed) x_buffer(:n) = x(first:last)
      at_v = c_loc(v_buffer)
      if (v_is_packed) at_v = c_loc(v(first))
      call c_voigt_array_d(n, at_x, c_loc(y), for_all, &
        c_digits(sdgts, 13), at_v, c_null_ptr, c_null_ptr)
      if (.not. v_is_packed) v(first:last) = v_buffer(:n)
    end do
  end function

  pure recursive function voigt_d11(x, y, sdgts) result(v)
    real(c_double), intent(in), target :: x(:), y(:)
    integer, intent(in), optional :: sdgts
    real(c_double), allocatable, target :: v(:)
    real(c_double), target :: x_buffer(chunk), y_buffer(chunk), v_buffer(chunk)
    type(c_ptr) :: at_x, at_y, at_v
    integer(c_size_t) :: first, last, n, step
    logical :: x_is_packed, y_is_packed, v_is_packed
    allocate (v(size(x, kind=c_size_t)))
    if (any(size(x, 1, c_size_t) /= [ &
        size(y, 1, c_size_t)])) then
      v = transfer(-1_c_int64_t, 1.0_c_double)
      return
    end if
    x_is_packed = is_packed(x)
    y_is_packed = is_packed(y)
    v_is_packed = is_packed(v)
    step = max(chunk, size(x, kind=c_size_t))
    if (.not. x_is_packed) step = chunk
    if (.not. y_is_packed) step = chunk
    if (.not. v_is_packed) step = chunk
    do first = 1, size(x, kind=c_size_t), step
      last = min(first + step - 1, size(x, kind=c_size_t))
      n = last - first + 1
      at_x = c_loc(x_buffer)
      if (x_is_packed) at_x = c_loc(x(first))
      if (.not. x_is_packed) x_buffer(:n) = x(first:last)
      at_y = c_loc(y_buffer)
      if (y_is_packed) at_y = c_loc(y(first))
      if (.not. y_is_packed) y_buffer(:n) = y(first:last)
      at_v = c_loc(v_buffer)
      if (v_is_packed) at_v = c_loc(v(first))
      call c_voigt_array_d(n, at_x, at_y, for_each, &
        c_digits(sdgts, 13), at_v, c_null_ptr, c_null_ptr)
      if (.not. v_is_packed) v(first:last) = v_buffer(:n)
    end do
  end function

  pure recursive function voigt_profile_d001(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_double), intent(in), target :: offset, doppler_hwhm, lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_double), allocatable, target :: profile(:)
    real(c_double), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: lorentz_hwhm_is_packed, profile_is_packed
    allocate (profile(size(lorentz_hwhm, kind=c_size_t)))
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    offset_buffer(:min(chunk, size(lorentz_hwhm, kind=c_size_t))) = offset
    doppler_hwhm_buffer(:min(chunk, size(lorentz_hwhm, kind=c_size_t))) = doppler_hwhm
    do first = 1, size(lorentz_hwhm, kind=c_size_t), step
      last = min(first + step - 1, size(lorentz_hwhm, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_d(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 13), at_profile, c_null_ptr)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end function

  pure recursive function voigt_profile_d010(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_double), intent(in), target :: offset, doppler_hwhm(:), lorentz_hwhm
    integer, intent(in), optional :: sdgts
    real(c_double), allocatable, target :: profile(:)
    real(c_double), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: doppler_hwhm_is_packed, profile_is_packed
    allocate (profile(size(doppler_hwhm, kind=c_size_t)))
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    offset_buffer(:min(chunk, size(doppler_hwhm, kind=c_size_t))) = offset
    lorentz_hwhm_buffer(:min(chunk, size(doppler_hwhm, kind=c_size_t))) = lorentz_hwhm
    do first = 1, size(doppler_hwhm, kind=c_size_t), step
      last = min(first + step - 1, size(doppler_hwhm, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_d(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 13), at_profile, c_null_ptr)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end function

  pure recursive function voigt_profile_d011(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_double), intent(in), target :: offset, doppler_hwhm(:), lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_double), allocatable, target :: profile(:)
    real(c_double), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: doppler_hwhm_is_packed, lorentz_hwhm_is_packed, profile_is_packed
    allocate (profile(size(doppler_hwhm, kind=c_size_t)))
    if (any(size(doppler_hwhm, 1, c_size_t) /= [ &
        size(lorentz_hwhm, 1, c_size_t)])) then
      profile = transfer(-1_c_int64_t, 1.0_c_double)
      return
    end if
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    offset_buffer(:min(chunk, size(doppler_hwhm, kind=c_size_t))) = offset
    do first = 1, size(doppler_hwhm, kind=c_size_t), step
      last = min(first + step - 1, size(doppler_hwhm, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_d(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 13), at_profile, c_null_ptr)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end function

  pure recursive function voigt_profile_d100(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_double), intent(in), target :: offset(:), doppler_hwhm, lorentz_hwhm
    integer, intent(in), optional :: sdgts
    real(c_double), allocatable, target :: profile(:)
    real(c_double), target :: offset_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, profile_is_packed
    allocate (profile(size(offset, kind=c_size_t)))
    offset_is_packed = is_packed(offset)
    profile_is_packed = is_packed(profile)
    step = max(chunk, size(offset, kind=c_size_t))
    if (.not. offset_is_packed) step = chunk
    if (.not. profile_is_packed) step = chunk
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_d(n, at_offset, c_loc(doppler_hwhm), c_loc(lorentz_hwhm), for_all, &
        c_digits(sdgts, 13), at_profile, c_null_ptr)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end function

  pure recursive function voigt_profile_d101(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_double), intent(in), target :: offset(:), doppler_hwhm, lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_double), allocatable, target :: profile(:)
    real(c_double), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, lorentz_hwhm_is_packed, profile_is_packed
    allocate (profile(size(offset, kind=c_size_t)))
    if (any(size(offset, 1, c_size_t) /= [ &
        size(lorentz_hwhm, 1, c_size_t)])) then
      profile = transfer(-1_c_int64_t, 1.0_c_double)
      return
    end if
    offset_is_packed = is_packed(offset)
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    doppler_hwhm_buffer(:min(chunk, size(offset, kind=c_size_t))) = doppler_hwhm
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_d(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 13), at_profile, c_null_ptr)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end function

  pure recursive function voigt_profile_d110(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_double), intent(in), target :: offset(:), doppler_hwhm(:), lorentz_hwhm
    integer, intent(in), optional :: sdgts
    real(c_double), allocatable, target :: profile(:)
    real(c_double), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, doppler_hwhm_is_packed, profile_is_packed
    allocate (profile(size(offset, kind=c_size_t)))
    if (any(size(offset, 1, c_size_t) /= [ &
        size(doppler_hwhm, 1, c_size_t)])) then
      profile = transfer(-1_c_int64_t, 1.0_c_double)
      return
    end if
    offset_is_packed = is_packed(offset)
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    lorentz_hwhm_buffer(:min(chunk, size(offset, kind=c_size_t))) = lorentz_hwhm
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_d(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 13), at_profile, c_null_ptr)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end function

  pure recursive function voigt_profile_d111(offset, doppler_hwhm, lorentz_hwhm, sdgts) result(profile)
    real(c_double), intent(in), target :: offset(:), doppler_hwhm(:), lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_double), allocatable, target :: profile(:)
    real(c_double), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, doppler_hwhm_is_packed, lorentz_hwhm_is_packed, profile_is_packed
    allocate (profile(size(offset, kind=c_size_t)))
    if (any(size(offset, 1, c_size_t) /= [ &
        size(doppler_hwhm, 1, c_size_t), &
        size(lorentz_hwhm, 1, c_size_t)])) then
      profile = transfer(-1_c_int64_t, 1.0_c_double)
      return
    end if
    offset_is_packed = is_packed(offset)
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = max(chunk, size(offset, kind=c_size_t))
    if (.not. offset_is_packed) step = chunk
    if (.not. doppler_hwhm_is_packed) step = chunk
    if (.not. lorentz_hwhm_is_packed) step = chunk
    if (.not. profile_is_packed) step = chunk
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_d(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 13), at_profile, c_null_ptr)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end function

  pure recursive subroutine voigt_profile_gradient_d001(offset, doppler_hwhm, lorentz_hwhm, &
      profile, d_offset, d_doppler, d_lorentz, sdgts)
    real(c_double), intent(in), target :: offset, doppler_hwhm, lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_double), intent(out), target :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    real(c_double), target :: gradient(3, chunk)
    real(c_double), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: lorentz_hwhm_is_packed, profile_is_packed
    if (any(size(lorentz_hwhm, 1, c_size_t) /= [ &
        size(profile, 1, c_size_t), &
        size(d_offset, 1, c_size_t), &
        size(d_doppler, 1, c_size_t), &
        size(d_lorentz, 1, c_size_t)])) then
      profile = transfer(-1_c_int64_t, 1.0_c_double)
      d_offset = transfer(-1_c_int64_t, 1.0_c_double)
      d_doppler = transfer(-1_c_int64_t, 1.0_c_double)
      d_lorentz = transfer(-1_c_int64_t, 1.0_c_double)
      return
    end if
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    offset_buffer(:min(chunk, size(lorentz_hwhm, kind=c_size_t))) = offset
    doppler_hwhm_buffer(:min(chunk, size(lorentz_hwhm, kind=c_size_t))) = doppler_hwhm
    do first = 1, size(lorentz_hwhm, kind=c_size_t), step
      last = min(first + step - 1, size(lorentz_hwhm, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_d(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 13), at_profile, c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end subroutine

  pure recursive subroutine voigt_profile_gradient_d010(offset, doppler_hwhm, lorentz_hwhm, &
      profile, d_offset, d_doppler, d_lorentz, sdgts)
    real(c_double), intent(in), target :: offset, doppler_hwhm(:), lorentz_hwhm
    integer, intent(in), optional :: sdgts
    real(c_double), intent(out), target :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    real(c_double), target :: gradient(3, chunk)
    real(c_double), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: doppler_hwhm_is_packed, profile_is_packed
    if (any(size(doppler_hwhm, 1, c_size_t) /= [ &
        size(profile, 1, c_size_t), &
        size(d_offset, 1, c_size_t), &
        size(d_doppler, 1, c_size_t), &
        size(d_lorentz, 1, c_size_t)])) then
      profile = transfer(-1_c_int64_t, 1.0_c_double)
      d_offset = transfer(-1_c_int64_t, 1.0_c_double)
      d_doppler = transfer(-1_c_int64_t, 1.0_c_double)
      d_lorentz = transfer(-1_c_int64_t, 1.0_c_double)
      return
    end if
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    offset_buffer(:min(chunk, size(doppler_hwhm, kind=c_size_t))) = offset
    lorentz_hwhm_buffer(:min(chunk, size(doppler_hwhm, kind=c_size_t))) = lorentz_hwhm
    do first = 1, size(doppler_hwhm, kind=c_size_t), step
      last = min(first + step - 1, size(doppler_hwhm, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_d(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 13), at_profile, c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end subroutine

  pure recursive subroutine voigt_profile_gradient_d011(offset, doppler_hwhm, lorentz_hwhm, &
      profile, d_offset, d_doppler, d_lorentz, sdgts)
    real(c_double), intent(in), target :: offset, doppler_hwhm(:), lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_double), intent(out), target :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    real(c_double), target :: gradient(3, chunk)
    real(c_double), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: doppler_hwhm_is_packed, lorentz_hwhm_is_packed, profile_is_packed
    if (any(size(doppler_hwhm, 1, c_size_t) /= [ &
        size(lorentz_hwhm, 1, c_size_t), &
        size(profile, 1, c_size_t), &
        size(d_offset, 1, c_size_t), &
        size(d_doppler, 1, c_size_t), &
        size(d_lorentz, 1, c_size_t)])) then
      profile = transfer(-1_c_int64_t, 1.0_c_double)
      d_offset = transfer(-1_c_int64_t, 1.0_c_double)
      d_doppler = transfer(-1_c_int64_t, 1.0_c_double)
      d_lorentz = transfer(-1_c_int64_t, 1.0_c_double)
      return
    end if
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    offset_buffer(:min(chunk, size(doppler_hwhm, kind=c_size_t))) = offset
    do first = 1, size(doppler_hwhm, kind=c_size_t), step
      last = min(first + step - 1, size(doppler_hwhm, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_d(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 13), at_profile, c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end subroutine

  pure recursive subroutine voigt_profile_gradient_d100(offset, doppler_hwhm, lorentz_hwhm, &
      profile, d_offset, d_doppler, d_lorentz, sdgts)
    real(c_double), intent(in), target :: offset(:), doppler_hwhm, lorentz_hwhm
    integer, intent(in), optional :: sdgts
    real(c_double), intent(out), target :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    real(c_double), target :: gradient(3, chunk)
    real(c_double), target :: offset_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, profile_is_packed
    if (any(size(offset, 1, c_size_t) /= [ &
        size(profile, 1, c_size_t), &
        size(d_offset, 1, c_size_t), &
        size(d_doppler, 1, c_size_t), &
        size(d_lorentz, 1, c_size_t)])) then
      profile = transfer(-1_c_int64_t, 1.0_c_double)
      d_offset = transfer(-1_c_int64_t, 1.0_c_double)
      d_doppler = transfer(-1_c_int64_t, 1.0_c_double)
      d_lorentz = transfer(-1_c_int64_t, 1.0_c_double)
      return
    end if
    offset_is_packed = is_packed(offset)
    profile_is_packed = is_packed(profile)
    step = chunk
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_d(n, at_offset, c_loc(doppler_hwhm), c_loc(lorentz_hwhm), for_all, &
        c_digits(sdgts, 13), at_profile, c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end subroutine

  pure recursive subroutine voigt_profile_gradient_d101(offset, doppler_hwhm, lorentz_hwhm, &
      profile, d_offset, d_doppler, d_lorentz, sdgts)
    real(c_double), intent(in), target :: offset(:), doppler_hwhm, lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_double), intent(out), target :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    real(c_double), target :: gradient(3, chunk)
    real(c_double), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, lorentz_hwhm_is_packed, profile_is_packed
    if (any(size(offset, 1, c_size_t) /= [ &
        size(lorentz_hwhm, 1, c_size_t), &
        size(profile, 1, c_size_t), &
        size(d_offset, 1, c_size_t), &
        size(d_doppler, 1, c_size_t), &
        size(d_lorentz, 1, c_size_t)])) then
      profile = transfer(-1_c_int64_t, 1.0_c_double)
      d_offset = transfer(-1_c_int64_t, 1.0_c_double)
      d_doppler = transfer(-1_c_int64_t, 1.0_c_double)
      d_lorentz = transfer(-1_c_int64_t, 1.0_c_double)
      return
    end if
    offset_is_packed = is_packed(offset)
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    doppler_hwhm_buffer(:min(chunk, size(offset, kind=c_size_t))) = doppler_hwhm
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_d(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 13), at_profile, c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end subroutine

  pure recursive subroutine voigt_profile_gradient_d110(offset, doppler_hwhm, lorentz_hwhm, &
      profile, d_offset, d_doppler, d_lorentz, sdgts)
    real(c_double), intent(in), target :: offset(:), doppler_hwhm(:), lorentz_hwhm
    integer, intent(in), optional :: sdgts
    real(c_double), intent(out), target :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    real(c_double), target :: gradient(3, chunk)
    real(c_double), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, doppler_hwhm_is_packed, profile_is_packed
    if (any(size(offset, 1, c_size_t) /= [ &
        size(doppler_hwhm, 1, c_size_t), &
        size(profile, 1, c_size_t), &
        size(d_offset, 1, c_size_t), &
        size(d_doppler, 1, c_size_t), &
        size(d_lorentz, 1, c_size_t)])) then
      profile = transfer(-1_c_int64_t, 1.0_c_double)
      d_offset = transfer(-1_c_int64_t, 1.0_c_double)
      d_doppler = transfer(-1_c_int64_t, 1.0_c_double)
      d_lorentz = transfer(-1_c_int64_t, 1.0_c_double)
      return
    end if
    offset_is_packed = is_packed(offset)
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    lorentz_hwhm_buffer(:min(chunk, size(offset, kind=c_size_t))) = lorentz_hwhm
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_d(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 13), at_profile, c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end subroutine

  pure recursive subroutine voigt_profile_gradient_d111(offset, doppler_hwhm, lorentz_hwhm, &
      profile, d_offset, d_doppler, d_lorentz, sdgts)
    real(c_double), intent(in), target :: offset(:), doppler_hwhm(:), lorentz_hwhm(:)
    integer, intent(in), optional :: sdgts
    real(c_double), intent(out), target :: profile(:), d_offset(:), d_doppler(:), d_lorentz(:)
    real(c_double), target :: gradient(3, chunk)
    real(c_double), target :: offset_buffer(chunk), doppler_hwhm_buffer(chunk), lorentz_hwhm_buffer(chunk), profile_buffer(chunk)
    type(c_ptr) :: at_offset, at_doppler_hwhm, at_lorentz_hwhm, at_profile
    integer(c_size_t) :: first, last, n, step
    logical :: offset_is_packed, doppler_hwhm_is_packed, lorentz_hwhm_is_packed, profile_is_packed
    if (any(size(offset, 1, c_size_t) /= [ &
        size(doppler_hwhm, 1, c_size_t), &
        size(lorentz_hwhm, 1, c_size_t), &
        size(profile, 1, c_size_t), &
        size(d_offset, 1, c_size_t), &
        size(d_doppler, 1, c_size_t), &
        size(d_lorentz, 1, c_size_t)])) then
      profile = transfer(-1_c_int64_t, 1.0_c_double)
      d_offset = transfer(-1_c_int64_t, 1.0_c_double)
      d_doppler = transfer(-1_c_int64_t, 1.0_c_double)
      d_lorentz = transfer(-1_c_int64_t, 1.0_c_double)
      return
    end if
    offset_is_packed = is_packed(offset)
    doppler_hwhm_is_packed = is_packed(doppler_hwhm)
    lorentz_hwhm_is_packed = is_packed(lorentz_hwhm)
    profile_is_packed = is_packed(profile)
    step = chunk
    do first = 1, size(offset, kind=c_size_t), step
      last = min(first + step - 1, size(offset, kind=c_size_t))
      n = last - first + 1
      at_offset = c_loc(offset_buffer)
      if (offset_is_packed) at_offset = c_loc(offset(first))
      if (.not. offset_is_packed) offset_buffer(:n) = offset(first:last)
      at_doppler_hwhm = c_loc(doppler_hwhm_buffer)
      if (doppler_hwhm_is_packed) at_doppler_hwhm = c_loc(doppler_hwhm(first))
      if (.not. doppler_hwhm_is_packed) doppler_hwhm_buffer(:n) = doppler_hwhm(first:last)
      at_lorentz_hwhm = c_loc(lorentz_hwhm_buffer)
      if (lorentz_hwhm_is_packed) at_lorentz_hwhm = c_loc(lorentz_hwhm(first))
      if (.not. lorentz_hwhm_is_packed) lorentz_hwhm_buffer(:n) = lorentz_hwhm(first:last)
      at_profile = c_loc(profile_buffer)
      if (profile_is_packed) at_profile = c_loc(profile(first))
      call c_profile_array_d(n, at_offset, at_doppler_hwhm, at_lorentz_hwhm, for_each, &
        c_digits(sdgts, 13), at_profile, c_loc(gradient))
      d_offset(first:last) = gradient(1, :n)
      d_doppler(first:last) = gradient(2, :n)
      d_lorentz(first:last) = gradient(3, :n)
      if (.not. profile_is_packed) profile(first:last) = profile_buffer(:n)
    end do
  end subroutine

  ! V, and L if l is present.
  pure recursive subroutine voigt_array_d00(x, y, v, l, sdgts, stat)
    real(c_double), intent(in), target :: x, y
    real(c_double), intent(out), target :: v
    real(c_double), intent(out), optional, target :: l
    integer, intent(in), optional :: sdgts
    integer, intent(out), optional :: stat
    integer(c_int), target :: status
    complex(c_double), target :: w
    if (present(l)) then
      if (present(stat)) then
        call c_w_d(x, y, c_digits(sdgts, 13), c_loc(w), c_null_ptr, c_null_ptr, c_loc(status))
        stat = status
      else
        call c_w_d(x, y, c_digits(sdgts, 13), c_loc(w), c_null_ptr, c_null_ptr, c_null_ptr)
      end if
      v = real(w)
      l = aimag(w)
    else
      call c_voigt_array_d(1_c_size_t, c_loc(x), c_loc(y), for_all, c_digits(sdgts, 13), c_loc(v), c_null_ptr, c_loc(status))
      if (present(stat)) stat = status
    end if
  end subroutine

  ! V, and L if l is present. If the sizes differ, stat is -2 and the outputs are NaN.
  pure recursive subroutine voigt_array_d01(x, y, v, l, sdgts, stat)
    real(c_double), intent(in), target :: x, y(:)
    real(c_double), intent(out), target :: v(:)
    real(c_double), intent(out), optional, target :: l(:)
    integer, intent(in), optional :: sdgts
    integer, intent(out), optional :: stat
    integer(c_int), target :: status
    real(c_double), target :: x_buffer(chunk), y_buffer(chunk), v_buffer(chunk), l_buffer(chunk)
    type(c_ptr) :: at_x, at_y, at_v, at_l
    integer(c_size_t) :: first, last, n, step
    logical :: y_is_packed, v_is_packed, l_is_packed
    logical :: fits

    fits = size(v, kind=c_size_t) == size(y, kind=c_size_t)
    if (present(l)) fits = fits .and. size(l, kind=c_size_t) == size(v, kind=c_size_t)
    if (.not. fits) then
      v = transfer(-1_c_int64_t, 1.0_c_double)
      if (present(l)) l = transfer(-1_c_int64_t, 1.0_c_double)
      if (present(stat)) stat = invalid
      return
    end if
    if (present(stat)) stat = merge(1, merge(2, 0, c_digits(sdgts, 13) > 13), c_digits(sdgts, 13) < 4)
    y_is_packed = is_packed(y)
    v_is_packed = is_packed(v)
    l_is_packed = .true.
    if (present(l)) l_is_packed = is_packed(l)
    step = chunk
    x_buffer(:min(chunk, size(v, kind=c_size_t))) = x
    do first = 1, size(v, kind=c_size_t), step
      last = min(first + step - 1, size(v, kind=c_size_t))
      n = last - first + 1
      at_x = c_loc(x_buffer)
      at_y = c_loc(y_buffer)
      if (y_is_packed) at_y = c_loc(y(first))
      if (.not. y_is_packed) y_buffer(:n) = y(first:last)
      at_v = c_loc(v_buffer)
      if (v_is_packed) at_v = c_loc(v(first))
      at_l = c_null_ptr
      if (present(l)) then
        at_l = c_loc(l_buffer)
        if (l_is_packed) at_l = c_loc(l(first))
      end if
      call c_voigt_array_d(n, at_x, at_y, for_each, c_digits(sdgts, 13), at_v, at_l, c_loc(status))
      if (present(stat) .and. status == overflow) stat = overflow
      if (.not. v_is_packed) v(first:last) = v_buffer(:n)
      if (.not. l_is_packed) l(first:last) = l_buffer(:n)
    end do
  end subroutine

  ! V, and L if l is present. If the sizes differ, stat is -2 and the outputs are NaN.
  pure recursive subroutine voigt_array_d10(x, y, v, l, sdgts, stat)
    real(c_double), intent(in), target :: x(:), y
    real(c_double), intent(out), target :: v(:)
    real(c_double), intent(out), optional, target :: l(:)
    integer, intent(in), optional :: sdgts
    integer, intent(out), optional :: stat
    integer(c_int), target :: status
    real(c_double), target :: x_buffer(chunk), v_buffer(chunk), l_buffer(chunk)
    type(c_ptr) :: at_x, at_v, at_l
    integer(c_size_t) :: first, last, n, step
    logical :: x_is_packed, v_is_packed, l_is_packed
    logical :: fits

    fits = size(v, kind=c_size_t) == size(x, kind=c_size_t)
    if (present(l)) fits = fits .and. size(l, kind=c_size_t) == size(v, kind=c_size_t)
    if (.not. fits) then
      v = transfer(-1_c_int64_t, 1.0_c_double)
      if (present(l)) l = transfer(-1_c_int64_t, 1.0_c_double)
      if (present(stat)) stat = invalid
      return
    end if
    if (present(stat)) stat = merge(1, merge(2, 0, c_digits(sdgts, 13) > 13), c_digits(sdgts, 13) < 4)
    x_is_packed = is_packed(x)
    v_is_packed = is_packed(v)
    l_is_packed = .true.
    if (present(l)) l_is_packed = is_packed(l)
    step = max(chunk, size(v, kind=c_size_t))
    if (.not. x_is_packed) step = chunk
    if (.not. v_is_packed) step = chunk
    if (.not. l_is_packed) step = chunk
    do first = 1, size(v, kind=c_size_t), step
      last = min(first + step - 1, size(v, kind=c_size_t))
      n = last - first + 1
      at_x = c_loc(x_buffer)
      if (x_is_packed) at_x = c_loc(x(first))
      if (.not. x_is_packed) x_buffer(:n) = x(first:last)
      at_v = c_loc(v_buffer)
      if (v_is_packed) at_v = c_loc(v(first))
      at_l = c_null_ptr
      if (present(l)) then
        at_l = c_loc(l_buffer)
        if (l_is_packed) at_l = c_loc(l(first))
      end if
      call c_voigt_array_d(n, at_x, c_loc(y), for_all, c_digits(sdgts, 13), at_v, at_l, c_loc(status))
      if (present(stat) .and. status == overflow) stat = overflow
      if (.not. v_is_packed) v(first:last) = v_buffer(:n)
      if (.not. l_is_packed) l(first:last) = l_buffer(:n)
    end do
  end subroutine

  ! V, and L if l is present. If the sizes differ, stat is -2 and the outputs are NaN.
  pure recursive subroutine voigt_array_d11(x, y, v, l, sdgts, stat)
    real(c_double), intent(in), target :: x(:), y(:)
    real(c_double), intent(out), target :: v(:)
    real(c_double), intent(out), optional, target :: l(:)
    integer, intent(in), optional :: sdgts
    integer, intent(out), optional :: stat
    integer(c_int), target :: status
    real(c_double), target :: x_buffer(chunk), y_buffer(chunk), v_buffer(chunk), l_buffer(chunk)
    type(c_ptr) :: at_x, at_y, at_v, at_l
    integer(c_size_t) :: first, last, n, step
    logical :: x_is_packed, y_is_packed, v_is_packed, l_is_packed
    logical :: fits

    fits = size(v, kind=c_size_t) == size(x, kind=c_size_t) .and. size(v, kind=c_size_t) == size(y, kind=c_size_t)
    if (present(l)) fits = fits .and. size(l, kind=c_size_t) == size(v, kind=c_size_t)
    if (.not. fits) then
      v = transfer(-1_c_int64_t, 1.0_c_double)
      if (present(l)) l = transfer(-1_c_int64_t, 1.0_c_double)
      if (present(stat)) stat = invalid
      return
    end if
    if (present(stat)) stat = merge(1, merge(2, 0, c_digits(sdgts, 13) > 13), c_digits(sdgts, 13) < 4)
    x_is_packed = is_packed(x)
    y_is_packed = is_packed(y)
    v_is_packed = is_packed(v)
    l_is_packed = .true.
    if (present(l)) l_is_packed = is_packed(l)
    step = max(chunk, size(v, kind=c_size_t))
    if (.not. x_is_packed) step = chunk
    if (.not. y_is_packed) step = chunk
    if (.not. v_is_packed) step = chunk
    if (.not. l_is_packed) step = chunk
    do first = 1, size(v, kind=c_size_t), step
      last = min(first + step - 1, size(v, kind=c_size_t))
      n = last - first + 1
      at_x = c_loc(x_buffer)
      if (x_is_packed) at_x = c_loc(x(first))
      if (.not. x_is_packed) x_buffer(:n) = x(first:last)
      at_y = c_loc(y_buffer)
      if (y_is_packed) at_y = c_loc(y(first))
      if (.not. y_is_packed) y_buffer(:n) = y(first:last)
      at_v = c_loc(v_buffer)
      if (v_is_packed) at_v = c_loc(v(first))
      at_l = c_null_ptr
      if (present(l)) then
        at_l = c_loc(l_buffer)
        if (l_is_packed) at_l = c_loc(l(first))
      end if
      call c_voigt_array_d(n, at_x, at_y, for_each, c_digits(sdgts, 13), at_v, at_l, c_loc(status))
      if (present(stat) .and. status == overflow) stat = overflow
      if (.not. v_is_packed) v(first:last) = v_buffer(:n)
      if (.not. l_is_packed) l(first:last) = l_buffer(:n)
    end do
  end subroutine

  elemental complex(c_double) function erf_d0(z, sdgts)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    block
      call c_erf_d(real(z), aimag(z), c_digits(sdgts, 13), erf_d0, c_null_ptr)
    end block
  end function

  pure recursive function erf_d1(z, sdgts) result(f)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_d(1_c_int, z, c_digits(sdgts, 13), f)
  end function

  elemental complex(c_double) function erfc_d0(z, sdgts)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    block
      call c_erfc_d(real(z), aimag(z), c_digits(sdgts, 13), erfc_d0, c_null_ptr)
    end block
  end function

  pure recursive function erfc_d1(z, sdgts) result(f)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_d(2_c_int, z, c_digits(sdgts, 13), f)
  end function

  elemental complex(c_double) function erfcx_d0(z, sdgts)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    block
      call c_erfcx_d(real(z), aimag(z), c_digits(sdgts, 13), erfcx_d0, c_null_ptr)
    end block
  end function

  pure recursive function erfcx_d1(z, sdgts) result(f)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_d(3_c_int, z, c_digits(sdgts, 13), f)
  end function

  elemental complex(c_double) function erfi_d0(z, sdgts)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    block
      call c_erfi_d(real(z), aimag(z), c_digits(sdgts, 13), erfi_d0, c_null_ptr)
    end block
  end function

  pure recursive function erfi_d1(z, sdgts) result(f)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_d(4_c_int, z, c_digits(sdgts, 13), f)
  end function

  elemental complex(c_double) function dawson_d0(z, sdgts)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    block
      call c_dawson_d(real(z), aimag(z), c_digits(sdgts, 13), dawson_d0, c_null_ptr)
    end block
  end function

  pure recursive function dawson_d1(z, sdgts) result(f)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_d(5_c_int, z, c_digits(sdgts, 13), f)
  end function

  elemental complex(c_double) function plasma_z_d0(z, sdgts)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    block
      call c_plasma_z_d(real(z), aimag(z), c_digits(sdgts, 13), plasma_z_d0, c_null_ptr)
    end block
  end function

  pure recursive function plasma_z_d1(z, sdgts) result(f)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_d(6_c_int, z, c_digits(sdgts, 13), f)
  end function

  elemental complex(c_double) function plasma_z_prime_d0(z, sdgts)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    block
      call c_plasma_z_prime_d(real(z), aimag(z), c_digits(sdgts, 13), plasma_z_prime_d0, c_null_ptr)
    end block
  end function

  pure recursive function plasma_z_prime_d1(z, sdgts) result(f)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_d(7_c_int, z, c_digits(sdgts, 13), f)
  end function

  elemental complex(c_double) function faddeyeva_wofz_d0(z)
    complex(c_double), intent(in) :: z
    block
      call c_wofz_d(real(z), aimag(z), faddeyeva_wofz_d0, c_null_ptr)
    end block
  end function

  pure recursive function faddeyeva_wofz_d1(z) result(f)
    complex(c_double), intent(in) :: z(:)
    complex(c_double), allocatable :: f(:)
    allocate (f(size(z, kind=c_size_t)))
    call map_d(which_is_wofz, z, 0_c_int, f)
  end function

  pure recursive subroutine map_d(which, z, sdgts, f)
    integer(c_int), intent(in) :: which, sdgts
    complex(c_double), intent(in), target :: z(:)
    complex(c_double), intent(out), target :: f(size(z, kind=c_size_t))
    type(c_ptr) :: from
    if (size(z, kind=c_size_t) == 0) return
    from = c_loc(z(1))
    ! The result itself serves as the copy of a section.
    if (.not. is_packed(z)) then
      call copy_d(z, f)
      from = c_loc(f)
    end if
    call c_complex_d(which, size(z, kind=c_size_t), from, sdgts, c_loc(f), c_null_ptr, c_null_ptr, c_null_ptr)
  end subroutine

  ! Between targets, a compiler may assign through a temporary.
  pure recursive subroutine copy_d(from, to)
    complex(c_double), intent(in) :: from(:)
    complex(c_double), intent(out) :: to(:)
    to = from
  end subroutine

  elemental real(c_double) function erfcx_d_real0(x)
    real(c_double), intent(in) :: x
    block
      erfcx_d_real0 = c_erfcx_real_d(x)
    end block
  end function

  pure recursive function erfcx_d_real1(x) result(f)
    real(c_double), intent(in) :: x(:)
    real(c_double), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(x, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = c_erfcx_real_d(x(j))
    end do
  end function

  elemental real(c_double) function erfi_d_real0(x)
    real(c_double), intent(in) :: x
    block
      erfi_d_real0 = c_erfi_real_d(x)
    end block
  end function

  pure recursive function erfi_d_real1(x) result(f)
    real(c_double), intent(in) :: x(:)
    real(c_double), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(x, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = c_erfi_real_d(x(j))
    end do
  end function

  elemental real(c_double) function dawson_d_real0(x)
    real(c_double), intent(in) :: x
    block
      dawson_d_real0 = c_dawson_real_d(x)
    end block
  end function

  pure recursive function dawson_d_real1(x) result(f)
    real(c_double), intent(in) :: x(:)
    real(c_double), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(x, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = c_dawson_real_d(x(j))
    end do
  end function

end module faddeyeva
