subroutine print_w()
  use Faddeyeva_v2_mod_rk, only: Faddeyeva_v2_rk
  implicit none
  complex(kind(1d0)) :: w
  call Faddeyeva_v2_rk((1d0, 1d0), 13, w)
  print '(2f16.12)', w
end subroutine
