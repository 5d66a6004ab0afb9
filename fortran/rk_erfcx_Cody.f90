


! Generated from templates/rk_erfcx_Cody.fypp by `make generate`. Do not edit.
! Part of faddeyeva, under the MIT licence. Link with -lfaddeyeva.
!
! Elemental erf(x), erfc(x) and erfcx(x) = exp(x**2) erfc(x) of a real x, in both kinds.
module rk_erfcx_Cody
  use, intrinsic :: iso_c_binding, only: c_double, c_float
  implicit none
  private
  public :: rk_erf, rk_erfc, rk_erfcx

  interface rk_erf
    module procedure erf_s, erf_d
  end interface

  interface rk_erfc
    module procedure erfc_s, erfc_d
  end interface

  interface rk_erfcx
    module procedure erfcx_s, erfcx_d
  end interface

  interface
    pure real(c_float) function c_erfcx_s(x) bind(c, name='faddeyeva_erfcx_real_s')
      import :: c_float
      real(c_float), value :: x
    end function
    pure real(c_double) function c_erfcx_d(x) bind(c, name='faddeyeva_erfcx_real_d')
      import :: c_double
      real(c_double), value :: x
    end function
  end interface

contains

  elemental real(c_float) function erf_s(x)
    real(c_float), intent(in) :: x
    erf_s = erf(x)
  end function

  elemental real(c_float) function erfc_s(x)
    real(c_float), intent(in) :: x
    erfc_s = erfc(x)
  end function

  elemental real(c_float) function erfcx_s(x)
    real(c_float), intent(in) :: x
    erfcx_s = c_erfcx_s(x)
  end function

  elemental real(c_double) function erf_d(x)
    real(c_double), intent(in) :: x
    erf_d = erf(x)
  end function

  elemental real(c_double) function erfc_d(x)
    real(c_double), intent(in) :: x
    erfc_d = erfc(x)
  end function

  elemental real(c_double) function erfcx_d(x)
    real(c_double), intent(in) :: x
    erfcx_d = c_erfcx_d(x)
  end function

end module rk_erfcx_Cody
