! Every call form of the drop-in.
program drop_in
  use checks
  use Faddeyeva_v2_mod_rk
  use rk_erfcx_Cody
  use set_rk
  implicit none
  intrinsic :: size

  ! Longer than the module's buffers.
  integer, parameter :: n = 1300, m = 3
  complex(rk), parameter :: one = (1, 1)
  complex(rk) :: z(n, m), truth(n, m), plain(n, m)
  real(rk) :: true_dx(n, m), true_dy(n, m)
  integer :: i, j

  call check(r4 == sp .and. r8 == dp .and. rk == r8 .and. precision(1.0_sp) == 6 .and. precision(1.0_dp) == 15, 'kinds')
  do j = 1, m
    do i = 1, n
      z(i, j) = cmplx(real(i - 600, rk) / 20, real(mod(i * j, 13) - 3, rk) / 3, rk)
      call Faddeyeva_v2_rk(z(i, j), 9, truth(i, j), true_dx(i, j), true_dy(i, j))
      call Faddeyeva_v2_rk(z(i, j), 9, plain(i, j))
    end do
  end do

  call argument_orders()
  call statuses()
  call whole_arrays()
  call sections()
  call elemental_uses()
  call mismatches()
  call single_precision()
  call check(near(rk_erfcx(2.0_dp), 0.25539567631050575_dp, 15), 'rk_erfcx')
  call check(all(near(real(rk_erfcx([2.0_sp]), dp), 0.25539567631050575_dp, 6)), 'rk_erfcx, single')
  call check(near(rk_erf(0.5_dp), 0.5204998778130465_dp, 15) .and. near(rk_erfc(0.5_dp), 0.4795001221869535_dp, 15), 'rk_erf')
  call check(near(real(rk_erf(0.5_sp) / rk_erfc(0.5_sp), dp), 1.08550520_dp, 6), 'rk_erf, single')
  call summary()

contains

  subroutine argument_orders()
    complex(rk) :: w(12)
    real(rk) :: dx(5), dy(4)
    integer :: stat(7)
    stat = 7
    call Faddeyeva_v2_rk(one, 13, w(1), dx(1), dy(1), stat(1))
    call Faddeyeva_v2_rk(one, w(2), 13, dx(2), dy(2), stat(2))
    call Faddeyeva_v2_rk(one, w(3), 13, stat(3))
    call Faddeyeva_v2_rk(Stat=stat(4), dVdy=dy(3), w=w(4), sdgts=13, z=one)
    call Faddeyeva_v2_rk(one, w(5), sdgts=13, dVdx=dx(3))
    call Faddeyeva_v2_rk(one, w(6), 13)
    call check(all(near(w(:6), w_1_1, 13)), 'w in each order')
    call Faddeyeva_916_rk(one, 13, w(7), dx(4), dy(4), stat(5))
    call Faddeyeva_916_rk(one, w(8), 13, dx(5), Stat=stat(6))
    call Faddeyeva_916_rk(one, w(9), 13, stat(7))
    call check(all(near(w(7:9), w_1_1, 13)), 'the published method in each order')
    call check(all(near(dx, dx_1_1, 12)) .and. all(near(dy, dy_1_1, 12)) .and. all(stat == 0), 'derivatives and Stat')
    call Faddeyeva_v2_rk(one, w(10))
    call Faddeyeva_v2_rk(one, w=w(11))
    call Faddeyeva_v2_rk(one, 4, w(12))
    call check(all(same(w(10:11), w(12))) .and. near(w(12), w_1_1, 4), 'sdgts is 4 by default')
  end subroutine

  subroutine statuses()
    complex(rk) :: w(6), at(3)
    integer :: stat(6), asked(6)
    asked = [-huge(0), 3, 4, 13, 14, huge(0)]
    call Faddeyeva_v2_rk(one, asked, w, Stat=stat)
    call check(all(stat == [1, 1, 0, 0, 2, 2]) .and. all(same(w(5:), w(4))), 'clamping')
    at = [one, (0.0_rk, -40.0_rk), (1e200_rk, 1e200_rk)]
    call Faddeyeva_v2_rk(at, w(:3), 14, stat(:3))
    call check(all(stat(:3) == [2, -1, 2]) .and. near(real(w(3)), 2.8209479177387814e-201_rk, 13), 'overflow')
  end subroutine

  subroutine whole_arrays()
    complex(rk) :: w(n, m)
    real(rk) :: dx(n, m), dy(n, m)
    integer :: stat(n, m)
    call Faddeyeva_v2_rk(z, 9, w)
    call check(all(same(w, plain)), 'rank 2')
    call Faddeyeva_v2_rk(z, w, 9, dx, dy)
    call check(all(same(w, truth) .and. same(dx, true_dx) .and. same(dy, true_dy)), 'rank 2 with derivatives')
    stat = 7
    call Faddeyeva_v2_rk(z, w, 9, stat)
    call check(all(same(w, plain) .and. stat == 0), 'rank 2 with Stat')
    call Faddeyeva_v2_rk(z(:, 1), 9, w(:, 2), dx(:, 2), dy(:, 2))
    call check(all(same(w(:, 2), truth(:, 1)) .and. same(dy(:, 2), true_dy(:, 1))), 'rank 1')
    call Faddeyeva_v2_rk(z(:, 1), w(:, 3), 9, dx(:, 3), Stat=stat(:, 3))
    call check(all(same(w(:, 3), truth(:, 1)) .and. same(dx(:, 3), true_dx(:, 1))), 'rank 1 with Stat')
    call Faddeyeva_v2_rk(z(:0, 1), w(:0, 1), 9, stat(:0, 1))
    call Faddeyeva_v2_rk(z(:, :0), 9, w(:, :0))
  end subroutine

  subroutine sections()
    complex(rk) :: w(n, m)
    real(rk) :: dx(n, m), dy(n, m)
    integer :: stat(n, m)
    w = one
    call Faddeyeva_v2_rk(z(1::2, 1), 9, w(2::2, 1))
    call check(all(same(w(2::2, 1), plain(1::2, 1))) .and. all(same(w(1::2, 1), one)), 'strided, and nothing between')
    call Faddeyeva_v2_rk(z(n:1:-1, 2), 9, w(:, 2), dVdy=dy(n:1:-1, 2))
    call check(all(same(w(n:1:-1, 2), truth(:, 2)) .and. same(dy(:, 2), true_dy(:, 2))), 'reversed')
    call Faddeyeva_v2_rk(z(:, 2), 9, w(n:1:-1, 3))
    call check(all(same(w(n:1:-1, 3), plain(:, 2))), 'a reversed result')
    stat = 7
    call Faddeyeva_v2_rk(z(2:, 1::2), 9, w(2:, 2:), dx(2:, :2), dy(2:, :2), stat(2:, :2))
    call check(all(same(w(2:, 2:), truth(2:, 1::2)) .and. same(dx(2:, :2), true_dx(2:, 1::2)) .and. &
      same(dy(2:, :2), true_dy(2:, 1::2)) .and. stat(2:, :2) == 0) .and. all(stat(1, :) == 7), 'a rank-2 section')
    call Faddeyeva_v2_rk(z(2:, :), 9, w(2:, :), dVdy=dy(2:, :))
    call check(all(same(dy(2:, :), true_dy(2:, :))), 'a rank-2 section with one derivative')
  end subroutine

  pure function from_pure(at) result(w)
    complex(rk), intent(in) :: at(:)
    complex(rk) :: w(size(at))
    call Faddeyeva_v2_rk(at, 9, w)
  end function

  subroutine elemental_uses()
    complex(rk) :: cube(2, 2, 2), out(2, 2, 2), w(n, m)
    cube = one
    call Faddeyeva_v2_rk(cube, 13, out)
    call check(all(near(out, w_1_1, 13)), 'rank 3')
    call Faddeyeva_916_rk(cube(:, 1, 1), [13, 5], out(:, 1, 1))
    call check(all(near(out(:, 1, 1), w_1_1, [13, 5])), 'an array sdgts')
    do concurrent (i = 1:n)
      call Faddeyeva_v2_rk(z(i, 1), 9, w(i, 1))
    end do
    w(:, 2) = from_pure(z(:, 2))
    call check(all(same(w(:, :2), plain(:, :2))), 'do concurrent and a pure procedure')
  end subroutine

  ! Only the array specifics can see a mismatch, so this also shows that the generic picks them.
  subroutine mismatches()
    complex(rk) :: w(4, 4)
    real(rk) :: dx(4, 4)
    integer :: stat(4, 4)
    w = one
    call Faddeyeva_v2_rk(z(:4, 1), w(:3, 1), 9, stat(:, 1))
    call check(all(stat(:, 1) == -2) .and. all(is_nan(aimag(w(:3, 1)))) .and. same(w(4, 1), one), 'a short w')
    call Faddeyeva_v2_rk(z(:4, 1), 9, w(:, 2), dx(:2, 1))
    call check(all(is_nan(real(w(:, 2)))) .and. all(is_nan(dx(:2, 1))), 'a short dVdx')
    w = one
    call Faddeyeva_v2_rk(z(:2, :3), w(:3, :2), 9, Stat=stat(:2, :3))
    call check(all(stat(:2, :3) == -2) .and. all(is_nan(real(w(:3, :2)))) .and. all(same(w(:, 3), one)), 'another shape')
  end subroutine

  subroutine single_precision()
    complex(sp) :: at(40, 2), w(40, 2), published
    real(sp) :: dx(40, 2)
    integer :: stat(40, 2)
    at = (1, 1)
    call Faddeyeva_v2_rk(at, w, 7, stat)
    call check(all(near(cmplx(w, kind=dp), w_1_1, 6) .and. stat == 2), 'single, rank 2')
    call Faddeyeva_v2_rk(at(:, 1), 6, w(:, 1), dx(:, 1))
    call Faddeyeva_v2_rk(at(1, 1), w(1, 2), 6, dx(1, 2))
    call Faddeyeva_916_rk(at(1, 1), 6, published)
    call check(all(near(real([dx(40, 1), dx(1, 2)], dp), dx_1_1, 5)), 'single, derivatives')
    call check(near(cmplx(published, kind=dp), w_1_1, 6), 'single, as published')
  end subroutine
end program drop_in
