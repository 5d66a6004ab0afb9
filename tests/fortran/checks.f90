! Counting checks, and tests on bits that -ffast-math and traps cannot upset.
module checks
  use, intrinsic :: iso_c_binding, only: int64 => c_int64_t, real64 => c_double
  implicit none
  private
  public :: check, near, is_nan, same, summary
  intrinsic :: abs, aimag, huge, iand, ishft, real, transfer

  ! w(1 + i) and the derivatives of V there, from Arb.
  complex(real64), parameter, public :: w_1_1 = (0.3047442052569126_real64, 0.20821893820283163_real64)
  real(real64), parameter, public :: dx_1_1 = -0.19305053410816192_real64, dy_1_1 = -0.10245288017602414_real64
  ! The profile at offset 1, with widths 2 and 0.5.
  real(real64), parameter, public :: profile_1 = 0.1643740843786248_real64

  interface near
    module procedure near_real, near_complex
  end interface

  interface same
    module procedure same_real, same_complex
  end interface

  integer :: passed = 0, failed = 0

contains

  subroutine check(condition, what)
    logical, intent(in) :: condition
    character(*), intent(in) :: what
    if (condition) then
      passed = passed + 1
    else
      failed = failed + 1
      print '(2a)', 'failed: ', what
    end if
  end subroutine

  elemental logical function near_real(got, truth, digits)
    real(real64), intent(in) :: got, truth
    integer, intent(in) :: digits
    near_real = .not. is_nan(got)
    if (near_real) near_real = abs(got - truth) <= abs(truth) / 10.0_real64**digits
  end function

  elemental logical function near_complex(got, truth, digits)
    complex(real64), intent(in) :: got, truth
    integer, intent(in) :: digits
    near_complex = near(real(got), real(truth), digits) .and. near(aimag(got), aimag(truth), digits)
  end function

  elemental logical function is_nan(value)
    real(real64), intent(in) :: value
    is_nan = iand(transfer(value, 0_int64), huge(0_int64)) > ishft(2047_int64, 52)
  end function

  elemental logical function same_real(a, b)
    real(real64), intent(in) :: a, b
    same_real = transfer(a, 0_int64) == transfer(b, 0_int64)
  end function

  elemental logical function same_complex(a, b)
    complex(real64), intent(in) :: a, b
    same_complex = same(real(a), real(b)) .and. same(aimag(a), aimag(b))
  end function

  subroutine summary()
    print '(i0, a, i0, a)', passed, ' passed, ', failed, ' failed'
    if (failed > 0) error stop 1
  end subroutine
end module checks
