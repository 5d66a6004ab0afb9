! The idea of Zaghloul (2016): ask for fewer digits, and w takes less time. This prints a table in the manner of that
! paper's Table 4, then values of V at each number of digits, and then the time of V as a model asks for it.
program demo
  use, intrinsic :: iso_fortran_env, only: int64
  use set_rk, only: rk
  use Faddeyeva_v2_mod_rk, only: Faddeyeva_v2_rk, Faddeyeva_916_rk
  use faddeyeva, only: faddeyeva_backend, faddeyeva_version, voigt, voigt_array
  implicit none

  integer, parameter :: digits(3) = [13, 8, 4]
  ! Each of the paper's four cases is a grid, with one y to a row. We take a quarter of its 40,001 columns, so that a row
  ! fits in the processor's cache. The times are then those of the arithmetic, and not of the memory.
  integer, parameter :: n_cases = 4, n_rows = 71, n_columns = 10001

  print '(4a)', 'faddeyeva ', faddeyeva_version(), ', backend ', faddeyeva_backend()
  call time_cases()
  call show_digits()
  call time_voigt()

contains

  real(rk) function nanoseconds()
    integer(int64) :: count, rate
    integer(int64), save :: origin = -1
    call system_clock(count, rate)
    if (origin < 0) origin = count
    nanoseconds = 1e9_rk * real(count - origin, rk) / real(rate, rk)
  end function

  ! One row of a case, from the paper's Table 3. For Case 4 that prints 1e6 as the greatest y, which |z| <= 6 rules out.
  subroutine fill_row(which, row, z)
    integer, intent(in) :: which, row
    complex(rk), intent(out) :: z(n_columns)
    real(rk), parameter :: least_y(n_cases) = [1e-5_rk, 1e-20_rk, 1e-5_rk, 1e-20_rk]
    real(rk), parameter :: greatest_y(n_cases) = [1e5_rk, 1e4_rk, 1e5_rk, 6.0_rk]
    real(rk), parameter :: greatest_x(n_cases) = [500, 200, 10, 6]
    real(rk) :: y, reach, across
    integer :: column
    y = least_y(which) * (greatest_y(which) / least_y(which))**(real(row - 1, rk) / (n_rows - 1))
    reach = greatest_x(which)
    if (which == 4) reach = sqrt(max(reach**2 - y**2, 0.0_rk))
    do column = 1, n_columns
      across = real(column - 1, rk) / (n_columns - 1)
      if (which == 4) call random_number(across)
      z(column) = cmplx(reach * (2 * across - 1), y, rk)
    end do
  end subroutine

  ! The larger of the relative differences in V and in L.
  elemental real(rk) function difference(w, other)
    complex(rk), intent(in) :: w, other
    difference = max(abs(real(w - other)) / real(other), abs(aimag(w - other)) / max(abs(aimag(other)), tiny(1.0_rk)))
  end function

  subroutine time_cases()
    integer, parameter :: published = 1, ours = 2
    character(*), parameter :: names(2) = ['as published', 'this library']
    complex(rk), allocatable :: z(:), w(:), reference(:)
    real(rk) :: time(n_cases, size(digits), size(names)), largest(size(digits), size(names)), start
    integer :: which, row, k, method

    allocate (z(n_columns), w(n_columns), reference(n_columns))
    time = 0
    largest = 0
    do which = 1, n_cases
      do row = 1, n_rows
        call fill_row(which, row, z)
        do method = published, ours
          do k = 1, size(digits)
            start = nanoseconds()
            if (method == published) call Faddeyeva_916_rk(z, digits(k), w)
            if (method == ours) call Faddeyeva_v2_rk(z, digits(k), w)
            time(which, k, method) = time(which, k, method) + nanoseconds() - start
            if (method == published .and. k == 1) reference(:) = w
            largest(k, method) = max(largest(k, method), maxval(difference(w, reference)))
          end do
        end do
      end do
    end do

    print '(/, a, i0, a, i0, a)', "w in ns per point, on the four cases of Zaghloul (2016): ", n_rows, ' rows of ', n_columns, &
      ' points each'
    print '(14x, a8, 4(a8, i2), a22)', 'digits', ('Case', which, which = 1, n_cases), 'largest difference'
    do method = published, ours
      do k = 1, size(digits)
        print '(a, t15, i8, 4f10.2, es22.1)', names(method), digits(k), time(:, k, method) / (n_rows * n_columns), &
          largest(k, method)
      end do
    end do
    print '(a)', 'The difference is relative, in either part of w, and from the method as published at 13 digits.'
  end subroutine

  ! The digits hold right down to the real axis, where many other methods lose all of them.
  subroutine show_digits()
    complex(rk), parameter :: z(3) = [(1.0_rk, 1.0_rk), (6.3_rk, 1e-20_rk), (11.0_rk, 1e-20_rk)]
    ! Computed with Arb.
    real(rk), parameter :: exact(3) = [0.3047442052569126_rk, 5.792460778844116e-18_rk, 4.7217563474666823e-23_rk]
    complex(rk) :: w(3)
    integer :: k
    print '(/, a, t15, a8, 3a23)', 'V = Re w', 'digits', 'at 1 + i', 'at 6.3 + 1e-20i', 'at 11 + 1e-20i'
    do k = 1, size(digits)
      call Faddeyeva_v2_rk(z, digits(k), w)
      print '(a, t15, i8, 3es23.14)', 'this library', digits(k), real(w)
    end do
    print '(a, t23, 3es23.14)', 'exact', exact
  end subroutine

  ! Lines at 61 depths each, out to 25 Doppler widths.
  subroutine time_voigt()
    integer, parameter :: n = 61 * 64, repeats = 50
    real(rk) :: x(n), y(n), by_point(n), by_array(n), times(2), start
    integer :: sdgts, form, round, repeat, i
    x = [(25 * modulo(0.618_rk * i, 1.0_rk)**2, i = 1, n)]
    y = [(0.002_rk * 1.1_rk**mod(i, 61), i = 1, n)]
    print '(/, a, /, a8, 2a14, a16)', 'V as a stellar model asks for it, in ns per point', 'digits', 'scalar call', 'array call', &
      'largest error'
    do sdgts = 4, 6
      times = huge(times)
      do round = 1, 20
        form = 1 + mod(round, 2)
        start = nanoseconds()
        do repeat = 1, repeats
          if (form == 1) then
            do i = 1, n
              by_point(i) = voigt(x(i), y(i), sdgts)
            end do
          else
            call voigt_array(x, y, by_array, sdgts=sdgts)
          end if
        end do
        times(form) = min(times(form), (nanoseconds() - start) / (n * repeats))
      end do
      print '(i8, 2f14.2, es16.1)', sdgts, times, max(maxval(abs(by_point / voigt(x, y, 13) - 1)), &
        maxval(abs(by_array / voigt(x, y, 13) - 1)))
    end do
  end subroutine
end program demo
