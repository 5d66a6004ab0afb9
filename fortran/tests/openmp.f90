! Scalar and array calls from an OpenMP region, the first call of the process among them.
program openmp
  use checks
  use Faddeyeva_v2_mod_rk
  use set_rk
  implicit none
  integer, parameter :: n = 1500, m = 64
  complex(rk), allocatable :: z(:, :), w(:, :), serial(:, :)
  integer :: i, j, threads

  allocate (z(n, m), w(n, m), serial(n, m))
  do j = 1, m
    do i = 1, n
      z(i, j) = cmplx(real(i, rk) / 50, real(j - 8, rk) / 8, rk)
    end do
  end do
  threads = 0
  !$omp parallel num_threads(4) private(i) reduction(+:threads)
  threads = threads + 1
  !$omp do
  do j = 1, m
    call Faddeyeva_v2_rk(z(1::2, j), 13, w(1::2, j))
    do i = 2, n, 2
      call Faddeyeva_v2_rk(z(i, j), 13, w(i, j))
    end do
  end do
  !$omp end parallel
  call Faddeyeva_v2_rk(z, 13, serial)
  call check(threads == 4, 'four threads ran')
  call check(all(same(w, serial)) .and. near(w(50, 16), w_1_1, 13), 'the same bits as one thread')
  call summary()
end program openmp
