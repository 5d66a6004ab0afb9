! Every kind of call from an OpenMP region, the first call of the process among them.
program openmp
  use checks
  use faddeyeva
  use Faddeyeva_v2_mod_rk
  use rk_erfcx_Cody
  use set_rk
  implicit none
  integer, parameter :: n = 1500, m = 64, kinds = 9
  complex(rk), allocatable :: threaded(:, :, :), serial(:, :, :)
  integer :: j, threads

  allocate (threaded(n, kinds, m), serial(n, kinds, m))
  threads = 0
  !$omp parallel num_threads(4) reduction(+:threads)
  threads = threads + 1
  !$omp do
  do j = 1, m
    call row(real(j - 8, rk) / 8, threaded(:, :, j))
  end do
  !$omp end parallel
  do j = 1, m
    call row(real(j - 8, rk) / 8, serial(:, :, j))
  end do
  call check(threads == 4, 'four threads ran')
  call check(all(same(threaded, serial)) .and. near(threaded(50, 1, 16), w_1_1, 13), 'the same bits as one thread')
  call summary()

contains

  subroutine row(y, out)
    real(rk), intent(in) :: y
    complex(rk), intent(out) :: out(n, kinds)
    real(rk) :: x(n), a(n), b(n), c(n), d(n), width
    complex(rk) :: z(n)
    integer :: i, stat
    x = [(real(i, rk) / 50, i = 1, n)]
    z = cmplx(x, y, rk)
    width = 1 + y / 2
    call Faddeyeva_v2_rk(z(1::2), 13, out(1::2, 1))
    out(1::2, 2) = plasma_z(z(1::2))
    out(1::2, 3) = hartmann_tran(x(1::2), width, width)
    out(1::2, 4) = cmplx(voigt(x(1::2), y, 4), rk_erfcx(x(1::2)), rk)
    call voigt_profile_gradient(x(1::2), width, width, a(1::2), b(1::2), c(1::2), d(1::2))
    do i = 2, n, 2
      call Faddeyeva_v2_rk(z(i), 13, out(i, 1), Stat=stat)
      out(i, 2) = plasma_z(z(i))
      out(i, 3) = hartmann_tran(x(i), width, width)
      out(i, 4) = cmplx(voigt(x(i), y, 4), voigt_profile(real(x(i), sp), real(width, sp), 1.0_sp), rk)
      call voigt_profile_gradient(x(i), width, width, a(i), b(i), c(i), d(i))
    end do
    out(:, 5) = cmplx(a, b, rk)
    out(:, 6) = cmplx(c, d, rk)
    call voigt_array(x(n:1:-1), x + y, a, b(n:1:-1), 6, stat)
    out(:, 7) = cmplx(a, b, rk)
    a = 0
    call add_lines([(faddeyeva_line(i + y, 1, width, 1), i = 1, 20)], x(::2), 5.0_rk, a(::2), 6)
    out(:, 8) = cmplx(a, len(faddeyeva_version()), rk)
    out(:, 9) = cmplx(dawson(x + y), voigt_hwhm(width, y + 1), rk)
  end subroutine
end program openmp
