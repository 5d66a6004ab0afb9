! Case 2 of Zaghloul (2016) through the drop-in: 71 values of y from 1e-20 to 1e4, each with 40,001 of x in +-200.
! Then V alone, as a model asks for it.
program demo
  use, intrinsic :: iso_fortran_env, only: int64
  use set_rk, only: rk
  use Faddeyeva_v2_mod_rk, only: Faddeyeva_v2_rk
  use faddeyeva, only: faddeyeva_backend, faddeyeva_version, voigt, voigt_array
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
  call time_voigt()

contains

  ! Lines at 61 depths each, out to 25 Doppler widths.
  subroutine time_voigt()
    integer, parameter :: n = 61 * 64, repeats = 50
    real(rk) :: x(n), y(n), by_point(n), by_array(n), times(2)
    integer :: sdgts, form, repeat
    x = [(25 * modulo(0.618_rk * i, 1.0_rk)**2, i = 1, n)]
    y = [(0.002_rk * 1.1_rk**mod(i, 61), i = 1, n)]
    print '(/, a, /, a8, 2a14, a16)', 'V as a stellar model asks for it, in ns per point', 'digits', 'scalar call', 'array call', &
      'largest error'
    do sdgts = 4, 6
      times = huge(times)
      do round = 1, 20
        form = 1 + mod(round, 2)
        call system_clock(start, rate)
        do repeat = 1, repeats
          if (form == 1) then
            do i = 1, n
              by_point(i) = voigt(x(i), y(i), sdgts)
            end do
          else
            call voigt_array(x, y, by_array, sdgts=sdgts)
          end if
        end do
        call system_clock(finish)
        times(form) = min(times(form), 1e9_rk * real(finish - start, rk) / real(rate, rk) / (n * repeats))
      end do
      print '(i8, 2f14.2, es16.1)', sdgts, times, max(maxval(abs(by_point / voigt(x, y, 13) - 1)), &
        maxval(abs(by_array / voigt(x, y, 13) - 1)))
    end do
  end subroutine
end program demo
