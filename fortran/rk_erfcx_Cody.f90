








! Generated from templates/rk_erfcx_Cody.fypp by `make generate`. Do not edit.
! Part of faddeyeva, under the MIT licence. Link with -lfaddeyeva.
!
! Elemental erf(x), erfc(x) and erfcx(x) = exp(x**2) erfc(x) of a real x, in both kinds.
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
module rk_erfcx_Cody
  use, intrinsic :: iso_c_binding, only: c_double, c_float, c_int, c_size_t
  implicit none
  private
  public :: rk_erf, rk_erfc, rk_erfcx
  intrinsic :: erf, erfc, size

  ! Flags such as -freal-8-real-16 and -finteger-4-integer-8 change even C's kinds. This refuses to compile with them.
  integer, parameter :: compile_this_file_without_flags_that_change_kinds = &
    1 / merge(1, 0, digits(0.0_c_float) == 24 .and. digits(0.0_c_double) == 53 .and. bit_size(0_c_int) == 32)

  interface rk_erf
    module procedure erf_s, erf_s1, erf_d, erf_d1
  end interface

  interface rk_erfc
    module procedure erfc_s, erfc_s1, erfc_d, erfc_d1
  end interface

  interface rk_erfcx
    module procedure erfcx_s, erfcx_s1, erfcx_d, erfcx_d1
  end interface

  interface
    pure real(c_float) function c_erfcx_s(x) bind(c, name='faddeyeva_erfcx_real_s')
      import :: c_float
      real(c_float), value, target :: x
    end function
    pure real(c_double) function c_erfcx_d(x) bind(c, name='faddeyeva_erfcx_real_d')
      import :: c_double
      real(c_double), value, target :: x
    end function
  end interface

contains

  elemental real(c_float) function erf_s(x)
    real(c_float), intent(in) :: x
    block
      erf_s = erf(x)
    end block
  end function

  pure recursive function erf_s1(x) result(f)
    real(c_float), intent(in) :: x(:)
    real(c_float), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(x, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = erf(x(j))
    end do
  end function

  elemental real(c_float) function erfc_s(x)
    real(c_float), intent(in) :: x
    block
      erfc_s = erfc(x)
    end block
  end function

  pure recursive function erfc_s1(x) result(f)
    real(c_float), intent(in) :: x(:)
    real(c_float), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(x, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = erfc(x(j))
    end do
  end function

  elemental real(c_float) function erfcx_s(x)
    real(c_float), intent(in) :: x
    block
      erfcx_s = c_erfcx_s(x)
    end block
  end function

  pure recursive function erfcx_s1(x) result(f)
    real(c_float), intent(in) :: x(:)
    real(c_float), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(x, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = c_erfcx_s(x(j))
    end do
  end function

  elemental real(c_double) function erf_d(x)
    real(c_double), intent(in) :: x
    block
      erf_d = erf(x)
    end block
  end function

  pure recursive function erf_d1(x) result(f)
    real(c_double), intent(in) :: x(:)
    real(c_double), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(x, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = erf(x(j))
    end do
  end function

  elemental real(c_double) function erfc_d(x)
    real(c_double), intent(in) :: x
    block
      erfc_d = erfc(x)
    end block
  end function

  pure recursive function erfc_d1(x) result(f)
    real(c_double), intent(in) :: x(:)
    real(c_double), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(x, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = erfc(x(j))
    end do
  end function

  elemental real(c_double) function erfcx_d(x)
    real(c_double), intent(in) :: x
    block
      erfcx_d = c_erfcx_d(x)
    end block
  end function

  pure recursive function erfcx_d1(x) result(f)
    real(c_double), intent(in) :: x(:)
    real(c_double), allocatable :: f(:)
    integer(c_size_t) :: j
    allocate (f(size(x, kind=c_size_t)))
    do j = 1, size(f, kind=c_size_t)
      f(j) = c_erfcx_d(x(j))
    end do
  end function

end module rk_erfcx_Cody
