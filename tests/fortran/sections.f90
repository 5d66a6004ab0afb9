! Every regular section of a small matrix, as the input and as the output. The modules must tell those whose elements
! lie side by side from the rest.
program sections
  use checks
  use faddeyeva, only: voigt_array
  use Faddeyeva_v2_mod_rk, only: Faddeyeva_v2_rk
  use set_rk
  implicit none
  integer, parameter :: n = 4
  ! The first index, the last and the stride.
  integer, parameter :: ranges(3, 7) = reshape([1, n, 1, 1, 2, 1, 2, 2, 1, 1, n, 2, n, 1, -1, 3, 3, -2, 2, 1, 1], [3, 7])
  complex(dp) :: z(n, n), truth(n, n)
  integer :: i, j

  do j = 1, n
    do i = 1, n
      z(i, j) = cmplx(i, j, dp)
      call Faddeyeva_v2_rk(z(i, j), 13, truth(i, j))
    end do
  end do
  call check(near(truth(1, 1), w_1_1, 13), 'the scalar call')
  do j = 1, size(ranges, 2)
    do i = 1, size(ranges, 2)
      call of_matrix(ranges(:, i), ranges(:, j))
    end do
    call of_row(ranges(:, j))
  end do
  call summary()

contains

  recursive subroutine of_matrix(a, b)
    integer, intent(in) :: a(3), b(3)
    complex(dp) :: w(n, n), expected(n, n)
    complex(dp), allocatable :: whole_z(:, :), whole_w(:, :)
    expected = 0
    expected(a(1):a(2):a(3), b(1):b(2):b(3)) = truth(a(1):a(2):a(3), b(1):b(2):b(3))
    allocate (whole_z(length(a), length(b)), whole_w(length(a), length(b)))
    whole_z(:, :) = z(a(1):a(2):a(3), b(1):b(2):b(3))

    w = 0
    call Faddeyeva_v2_rk(whole_z, 13, w(a(1):a(2):a(3), b(1):b(2):b(3)))
    call check(all(same(w, expected)), 'a section as the output')
    call Faddeyeva_v2_rk(z(a(1):a(2):a(3), b(1):b(2):b(3)), 13, whole_w)
    call check(all(same(whole_w, truth(a(1):a(2):a(3), b(1):b(2):b(3)))), 'a section as the input')
  end subroutine

  subroutine of_row(a)
    integer, intent(in) :: a(3)
    real(dp) :: x(n), v(n), expected(n)
    x = real(z(:, 1))
    expected = 0
    expected(a(1):a(2):a(3)) = real(truth(a(1):a(2):a(3), 1))
    v = 0
    call voigt_array(x(a(1):a(2):a(3)), 1.0_dp, v(a(1):a(2):a(3)))
    call check(all(near(v, expected, 12)), 'a section of a row')
  end subroutine

  pure recursive integer function length(range)
    integer, intent(in) :: range(3)
    length = max(0, (range(2) - range(1) + range(3)) / range(3))
  end function
end program sections
