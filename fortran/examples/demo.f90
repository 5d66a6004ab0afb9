! Case 2 of Zaghloul (2016) through the drop-in: 71 values of y from 1e-20 to 1e4, each with 40,001 of x in +-200.
program demo
  use, intrinsic :: iso_fortran_env, only: int64
  use set_rk, only: rk
  use Faddeyeva_v2_mod_rk, only: Faddeyeva_v2_rk
  use faddeyeva, only: faddeyeva_backend, faddeyeva_version
  implicit none

  integer, parameter :: nx = 40001, ny = 71, digits(2) = [13, 4]
  ! Grid points, and w there as computed with Arb.
  integer, parameter :: shown(2, 4) = reshape([20101, 60, 20631, 1, 21101, 1, nx, ny], [2, 4])
  complex(rk), parameter :: reference(4) = [ &
    (0.24115870746630272_rk, 0.11634804897381196_rk), &
    (5.792460778844116e-18_rk, 0.09072765968412737_rk), &
    (4.7217563474666823e-23_rk, 0.05150458742922633_rk), &
    (5.639639951343925e-05_rk, 1.1279279789940153e-06_rk)]
  complex(rk), allocatable :: z(:, :), w(:, :)
  integer(int64) :: start, finish, rate, best
  integer :: i, j, k, round

  allocate (z(nx, ny), w(nx, ny))
  do concurrent (i = 1:nx, j = 1:ny)
    z(i, j) = cmplx(real(i - 20001, rk) / 100, 10.0_rk**(-20 + real(24 * (j - 1), rk) / (ny - 1)), rk)
  end do
  print '(5a, i0, a)', 'faddeyeva ', faddeyeva_version(), ', backend ', faddeyeva_backend(), ', ', size(z), ' points'

  do k = 1, size(digits)
    best = huge(best)
    do round = 1, 5
      call system_clock(start, rate)
      call Faddeyeva_v2_rk(z, digits(k), w)
      call system_clock(finish)
      best = min(best, finish - start)
    end do
    print '(/, i0, a, f0.2, a)', digits(k), ' digits: ', 1e9_rk * real(best, rk) / real(rate, rk) / size(z), ' ns per point'
    print '(a8, a10, a23, a23, a11, a11)', 'x', 'y', 'V', 'reference V', 'error in V', 'error in L'
    do i = 1, size(reference)
      associate (at => z(shown(1, i), shown(2, i)), got => w(shown(1, i), shown(2, i)), truth => reference(i))
        print '(f8.2, es10.2, 2es23.14, 2es11.1)', at, real(got), real(truth), &
          abs(real(got) / real(truth) - 1), abs(aimag(got) / aimag(truth) - 1)
      end associate
    end do
  end do
end program demo
