! Part of faddeyeva, under the MIT licence.
!
! Kinds for host programs. Our other modules do not use this one, so a host may keep its own.
module set_rk
  implicit none
  private

  integer, parameter, public :: r4 = selected_real_kind(6), r8 = selected_real_kind(15)
  integer, parameter, public :: sp = r4, dp = r8
  integer, parameter, public :: rk = r8
end module set_rk
