! Every procedure on arrays far longer than the stack, whole and as sections. A copy on the stack ends the program.
program long_arrays
  use checks
  use faddeyeva
  use Faddeyeva_v2_mod_rk
  use rk_erfcx_Cody
  use set_rk
  implicit none

  ! Half of any of these is larger than a stack of 8 MB.
  integer, parameter :: n = 2200000
  real(dp), parameter :: one = 1
  real(dp), allocatable :: x(:), y(:), v(:), a(:), b(:), c(:)
  complex(dp), allocatable :: z(:), w(:)
  integer, allocatable :: stat(:)

  allocate (x(n), y(n), v(n), a(n), b(n), c(n), z(n), w(n), stat(n))
  x = 1
  y = 1
  z = (1, 1)
  call shapes()
  call family()
  call drop_in()
  call line_sum()
  call single_precision()
  call higher_rank()
  call summary()

contains

  subroutine expect(values, truth, what)
    real(dp), intent(inout) :: values(:)
    real(dp), intent(in) :: truth
    character(*), intent(in) :: what
    call check(near(values(1), truth, 8) .and. near(values(size(values)), truth, 8), what)
    values(1) = 0
    values(size(values)) = 0
  end subroutine

  subroutine shapes()
    real(dp) :: truth
    v = voigt(x, one)
    call expect(v, real(w_1_1), 'voigt of x')
    v = voigt(one, y)
    call expect(v, real(w_1_1), 'voigt of y')
    v = voigt(x, y)
    call expect(v, real(w_1_1), 'voigt of both')
    v(::2) = v(::2) + voigt(x(::2), y(n:1:-2))
    call check(near(v(1), real(w_1_1), 13) .and. near(v(n - 1), 2 * real(w_1_1), 13), 'voigt of sections')
    call voigt_array(x(::2), one, v(::2), a(::2))
    call expect(v(::2), real(w_1_1), 'voigt_array of sections')
    call expect(a(::2), aimag(w_1_1), 'its L')
    call voigt_array(x, -one, v, a, stat=stat(1))
    call check(stat(1) == 0, 'its status')

    truth = voigt_profile(one, one, one)
    v = 0
    v = v + voigt_profile(x, one, one)
    call expect(v, truth, 'profile of offsets')
    v = voigt_profile(x, y, y)
    call expect(v, truth, 'profile of all three')
    v(::2) = voigt_profile(one, y(::2), one)
    call expect(v(::2), truth, 'profile of one width')
    call voigt_profile_gradient(x(::2), one, one, v(::2), a(::2), b(::2), c(::2))
    call expect(v(::2), truth, 'gradient of sections')
    call voigt_profile_gradient(x, y, y, v, a, b, c)
    call expect(v, truth, 'gradient of all three')
    v = voigt_hwhm(x, 0 * one)
    call expect(v, one, 'half width')
    w = hartmann_tran(x, one, one)
    call check(near(real(w(n)), truth, 10), 'hartmann_tran')
    w(::2) = 2 * hartmann_tran(x(::2), one, one, eta=one / 2)
    call check(near(real(w(n - 1)), 2 * real(hartmann_tran(one, one, one, eta=one / 2)), 13), 'hartmann_tran of a section')
  end subroutine

  subroutine family()
    w = erf(z) + erfc(z)
    call check(abs(w(n) - 1) < 1e-11_dp, 'erf and erfc')
    w(::2) = erfi(z(::2)) - dawson(z(::2)) + erfcx(z(::2))
    call check(abs(w(n - 1) - (erfi(z(1)) - dawson(z(1)) + erfcx(z(1)))) < 1e-14_dp, 'erfi, dawson and erfcx')
    w(::2) = faddeyeva_wofz(z(::2))
    w = faddeyeva_wofz(z) - w(1)
    call check(abs(w(n)) < 1e-15_dp, 'faddeyeva_wofz')
    w = plasma_z_prime(z) + 2 * (1 + z * plasma_z(z))
    call check(abs(w(n)) < 1e-11_dp, 'Z and its derivative')
    v = erfcx(x) + erfi(x) + dawson(x)
    call expect(v, erfcx(one) + erfi(one) + dawson(one), 'the real functions')
    v = rk_erf(x) + rk_erfc(x) + rk_erfcx(x)
    call expect(v, 1 + erfcx(one), 'those of the drop-in')
  end subroutine

  subroutine drop_in()
    call Faddeyeva_v2_rk(z, 13, w, a, b, stat)
    call expect(a, dx_1_1, 'the drop-in')
    call Faddeyeva_v2_rk(z(::2), w(::2), 13, a(::2), b(::2), stat(::2))
    call expect(b(::2), dy_1_1, 'the drop-in on sections')
    stat = 4
    call Faddeyeva_916_rk(z, stat, w)
    call check(near(w(n), w_1_1, 3), 'the published method')
  end subroutine

  subroutine line_sum()
    type(faddeyeva_line), allocatable :: lines(:)
    type(faddeyeva_collisions), allocatable :: collisions(:)
    integer :: j
    allocate (lines(n / 4), collisions(n / 4))
    do j = 1, n
      a(j) = j
    end do
    do j = 1, size(lines)
      lines(j) = faddeyeva_line(a(4 * j - 2), 1, 1, 1)
    end do
    v = 0
    call add_lines(lines(::2), a(::2), 2 * one, v(::2), cutoffs=x(:n / 4:2), collisions=collisions(::2))
    call check(near(v(1), voigt_profile(one, one, one), 11) .and. same(v(2), 0.0_dp), 'add_lines on sections')
  end subroutine

  subroutine single_precision()
    real(sp), allocatable :: xs(:), vs(:)
    complex(sp), allocatable :: zs(:), ws(:)
    allocate (xs(2 * n), vs(2 * n), source=1.0_sp)
    allocate (zs(n), ws(n), source=(1.0_sp, 1.0_sp))
    vs = voigt(xs, xs) + 0 * voigt_profile(xs, 1.0_sp, 1.0_sp)
    call check(near(real(vs(2 * n), dp), real(w_1_1), 6), 'single voigt')
    ws = plasma_z(zs)
    call check(near(real(aimag(ws(n)), dp), 0.5401450_dp, 5), 'single Z')
  end subroutine

  ! These go through the elemental forms.
  subroutine higher_rank()
    real(dp), allocatable :: from(:, :), to(:, :)
    complex(dp), allocatable :: complexes(:, :)
    allocate (from(n / 2, 2), to(n / 2, 2), source=one)
    allocate (complexes(n / 2, 2), source=z(1))
    to = voigt(from, from)
    call expect(to(:, 2), real(w_1_1), 'voigt of rank 2')
    to = voigt_profile(from, from, one) + voigt_hwhm(from, 0 * one) + rk_erfcx(from) - erfcx(from)
    call expect(to(:, 2), 1 + voigt_profile(one, one, one), 'the other real functions of rank 2')
    complexes = erfcx(complexes) + 0 * hartmann_tran(from, one, one, gamma2=0 * from)
    call check(near(conjg(complexes(n / 2, 2)), w_1_1, 12), 'the complex functions of rank 2')
    v = hartmann_tran_beta(x, y, 5 * one)
    call expect(v, one, 'beta')
  end subroutine
end program long_arrays
