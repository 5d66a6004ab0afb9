! The module faddeyeva, against values from Arb.
program beyond
  use checks
  use faddeyeva
  use set_rk
  implicit none

  ! The profile at offset 1 with widths 2 and 0.5, and its gradient.
  real(dp), parameter :: profile(4) = [profile_1, -0.044730921768131524_dp, -0.0454814932596514_dp, &
    -0.05736035218238094_dp]

  call rows()
  call points_with_l()
  call profiles()
  call line_sums()
  call arrays_of_widths()
  call options()
  call wing_and_derivative()
  call bin_means()
  call collisions()
  call family()
  call full_precision()
  call check(any(faddeyeva_backend() == ['avx512  ', 'avx2    ', 'neon    ', 'baseline']), 'backend')
  call check(verify(faddeyeva_version() // '!', '0123456789.') > len('0.1.0'), 'version')
  call summary()

contains

  subroutine rows()
    real(dp) :: x(100), v(100), l(100)
    real(sp) :: xs(2), vs(2)
    integer :: stat(5)
    x = 1
    xs = 1
    call check(near(voigt(x(1), x(1)), real(w_1_1), 13) .and. near(voigt(x(1), x(1), 4), real(w_1_1), 4), 'voigt')
    v = voigt(x, 1.0_dp)
    l = voigt(x, x)
    call check(all(near(v, real(w_1_1), 13) .and. near(l, real(w_1_1), 13)), 'voigt on arrays')
    vs = voigt(xs, 1.0_sp)
    call check(near(real(vs(2), dp), real(w_1_1), 6) .and. near(real(voigt(xs(1), xs(1)), dp), real(w_1_1), 6), 'single voigt')
    call voigt_array(x, 1.0_dp, v, l, stat=stat(1))
    call check(all(near(cmplx(v, l, dp), w_1_1, 13)), 'voigt_array')
    call voigt_array(x, -1.0_dp, v, sdgts=3, stat=stat(2))
    call voigt_array(xs, 1.0_sp, vs, sdgts=7, stat=stat(3))
    call voigt_array(x, -40.0_dp, v, stat=stat(4))
    call voigt_array(x, 1.0_dp, v, l(:9), stat=stat(5))
    call check(all(stat == [0, 1, 2, -1, -2]) .and. all(is_nan(v)), 'statuses of voigt_array')
  end subroutine

  subroutine points_with_l()
    real(dp) :: x(600), y(600), v(600), l(600), one(2)
    real(sp) :: single(2)
    logical :: agree
    integer :: stat(7), j
    call voigt_array(1.0_dp, 1.0_dp, one(1), one(2), stat=stat(1))
    call voigt_array(1.0_sp, 1.0_sp, single(1), single(2))
    call check(near(cmplx(one(1), one(2), dp), w_1_1, 13) .and. near(cmplx(single(1), single(2), dp), w_1_1, 6), 'at a point')
    call voigt_array(1.0_dp, 1.0_dp, one(1), sdgts=3, stat=stat(2))
    call check(same(one(1), voigt(1.0_dp, 1.0_dp, 4)), 'V alone at a point')
    x = [(0.05_dp * (j - 300), j = 1, 600)]
    y = [(0.01_dp * j, j = 1, 600)]
    call voigt_array(x(600:1:-1), y, v, l(600:1:-1), 5, stat(3))
    agree = .true.
    do j = 1, 600
      call voigt_array(x(601 - j), y(j), one(1), one(2), 5)
      agree = agree .and. all(same([v(j), l(601 - j)], one))
    end do
    call check(agree, 'a y for each point')
    call voigt_array(1.0_dp, y, v, l)
    call check(near(cmplx(v(100), l(100), dp), w_1_1, 13), 'one x')
    y(2) = -40
    call voigt_array(1.0_dp, y, v, stat=stat(4))
    call voigt_array(1.0_dp, y(2), one(1), one(2), 14, stat(5))
    call voigt_array(x(:0), y(:0), v(:0), sdgts=14, stat=stat(6))
    call voigt_array(x, y(:9), v, l, stat=stat(7))
    call check(all(stat == [0, 1, 0, -1, -1, 2, -2]) .and. all(is_nan(l)), 'their statuses')
  end subroutine

  subroutine profiles()
    real(dp) :: offset(300), all_four(300, 4), four(4)
    integer :: k
    offset = 1
    all_four(:, 1) = voigt_profile(offset, 2.0_dp, 0.5_dp)
    call check(all(near(all_four(:, 1), profile(1), 13)), 'profile of an array')
    call check(near(voigt_profile(1.0_dp, lorentz_hwhm=0.5_dp, doppler_hwhm=2.0_dp), profile(1), 13), 'profile')
    call check(near(real(voigt_profile(1.0_sp, 2.0_sp, 0.5_sp), dp), profile(1), 6), 'single profile')
    call check(is_nan(voigt_profile(1.0_dp, -2.0_dp, 0.5_dp)), 'a negative width')
    call voigt_profile_gradient(1.0_dp, 2.0_dp, 0.5_dp, four(1), four(2), four(3), four(4))
    call check(all(near(four, profile, 12)), 'gradient')
    call voigt_profile_gradient(offset, 2.0_dp, 0.5_dp, all_four(:, 1), all_four(:, 2), all_four(:, 3), all_four(:, 4))
    do k = 1, 4
      call check(all(same(all_four(:, k), four(k))), 'gradient of an array')
    end do
    call voigt_profile_gradient(offset, 2.0_dp, 0.5_dp, all_four(:, 1), four, all_four(:, 3), all_four(:, 4))
    call check(all(is_nan(four)) .and. all(is_nan(all_four(:, 1))), 'gradient with a short output')
    call check(near(voigt_hwhm(1.0_dp, 1.0_dp), 1.637595359627482_dp, 13), 'half width')
    call check(near(real(voigt_hwhm(1.0_sp, 1.0_sp), dp), 1.637595359627482_dp, 6), 'single half width')
  end subroutine

  subroutine line_sums()
    type(faddeyeva_line) :: lines(2)
    real(dp) :: grid(3), spectrum(3), before(3)
    integer :: stat, fault, at
    lines(1) = faddeyeva_line(center=200, strength=3, doppler_hwhm=2, lorentz_hwhm=0.5_dp)
    lines(2) = faddeyeva_line(100, 1, 1, 1, 0.1_dp)
    grid = [0, 150, 201]
    spectrum = 1
    call add_lines(lines, grid, 25.0_dp, spectrum, threads=2, stat=stat, fault=fault)
    call check(stat == 0 .and. fault == faddeyeva_fault_none, 'add_lines succeeds')
    call check(all(near(spectrum, [1.0_dp, 1.0_dp, 1 + 3 * profile(1)], 13)), 'add_lines adds')

    before = spectrum
    call add_lines(lines, grid, -1.0_dp, spectrum, stat=stat, fault=fault)
    call check(stat == -2 .and. fault == faddeyeva_fault_cutoff, 'a negative cutoff')
    call add_lines(lines, grid, 1.0_dp, spectrum, threads=-1, stat=stat, fault=fault)
    call check(stat == -2 .and. fault == faddeyeva_fault_threads, 'negative threads')
    call add_lines(lines, grid, 1.0_dp, spectrum(:2), stat=stat, fault=fault)
    call check(stat == -2 .and. fault == faddeyeva_fault_spectrum, 'a short spectrum')
    grid(3) = 1
    call add_lines(lines, grid, 1.0_dp, spectrum, stat=stat, fault=fault, fault_index=at)
    call check(stat == -2 .and. fault == faddeyeva_fault_grid .and. at == 3, 'a grid out of order')
    lines(2)%lorentz_hwhm = -1
    call add_lines(lines, grid, 1.0_dp, spectrum, stat=stat, fault=fault, fault_index=at)
    call check(stat == -2 .and. fault == faddeyeva_fault_lines .and. at == 2, 'a bad line')
    call check(all(same(spectrum, before)), 'refusals leave the spectrum')
  end subroutine

  subroutine arrays_of_widths()
    real(dp) :: a(600), b(600), c(600), all_four(600, 4), four(4)
    logical :: agree
    integer :: j
    a = [(0.05_dp * (j - 300), j = 1, 600)]
    b = [(0.01_dp * j, j = 1, 600)]
    c = b(600:1:-1)**2
    all_four(:, 1) = voigt(a, b)
    all_four(:, 2) = voigt(a(7), b)
    all_four(:, 3) = voigt_profile(a, b, c)
    all_four(:, 4) = voigt_profile(a(7), b(7), c)
    agree = .true.
    do j = 1, 600
      four = [voigt(a(j), b(j)), voigt(a(7), b(j)), voigt_profile(a(j), b(j), c(j)), voigt_profile(a(7), b(7), c(j))]
      agree = agree .and. all(same(all_four(j, :), four))
    end do
    call voigt_profile_gradient(a, b, c(9), all_four(:, 1), all_four(:, 2), all_four(:, 3), all_four(:, 4))
    do j = 1, 600
      call voigt_profile_gradient(a(j), b(j), c(9), four(1), four(2), four(3), four(4))
      agree = agree .and. all(same(all_four(j, :), four))
    end do
    call check(agree, 'arrays of widths have the bits of scalar calls')
    call check(all(is_nan(voigt(a, b(:9)))) .and. all(is_nan(voigt_profile(a(1), b(:9), c))), 'arrays of different sizes')
    call check(size(voigt(a(:0), b(:0))) + size(erf(cmplx(a(:0), kind=dp))) == 0, 'empty arrays')
  end subroutine

  subroutine options()
    type(faddeyeva_line) :: lines(2)
    real(dp) :: grid(3), spectrum(3)
    integer :: stat, fault, at
    lines = faddeyeva_line(0, 1, 2, 0.5_dp)
    grid = [0, 1, 2]
    spectrum = 0
    call add_lines(lines, grid, 1.0_dp, spectrum, cutoffs=[0.5_dp, 9.0_dp], grid_is_checked=.true.)
    call check(near(spectrum(2), profile(1), 13) .and. same(spectrum(3), 0.0_dp), 'a cutoff for each line')
    spectrum = 0
    call add_lines(lines(:1), grid, 1.0_dp, spectrum, subtract_pedestal=.true.)
    call check(near(spectrum(1), voigt_profile(0.0_dp, 2.0_dp, 0.5_dp) - profile(1), 11), 'the pedestal')
    call add_lines(lines, grid, 1.0_dp, spectrum, stat=stat, fault=fault, fault_index=at, cutoffs=[1.0_dp, -1.0_dp])
    call check(stat == -2 .and. fault == faddeyeva_fault_cutoffs .and. at == 2, 'a negative cutoff of one line')
    call add_lines(lines, grid, 1.0_dp, spectrum, stat=stat, fault=fault, fault_index=at, cutoffs=grid)
    call check(stat == -2 .and. fault == faddeyeva_fault_cutoffs .and. at == 0, 'too many cutoffs')
    call add_lines(lines, grid, 1.0_dp, spectrum, stat=stat, fault=fault, fault_index=at, &
      collisions=[faddeyeva_collisions(), faddeyeva_collisions(eta=2)])
    call check(stat == -2 .and. fault == faddeyeva_fault_collisions .and. at == 2, 'collisions outside the domain')
    call add_lines(lines(:0), grid(:0), 1.0_dp, spectrum(:0), stat=stat, cutoffs=grid(:0))
    call check(stat == 0, 'nothing to add')
  end subroutine

  subroutine wing_and_derivative()
    type(faddeyeva_line) :: lines(2), rates(3)
    type(faddeyeva_wing_segment) :: wing(3)
    real(dp) :: grid(1), sums(1)
    integer :: stat, fault, at
    lines = faddeyeva_line(0, 1, 2, 0.5_dp)
    rates = [faddeyeva_line(0, 3, 0, 0), faddeyeva_line(9, 9, 9, 9), faddeyeva_line(0, 0, 0, 1)]
    wing = [faddeyeva_wing_segment(0.5_dp, 0.25_dp, 2), faddeyeva_wing_segment(0, 0, 0), faddeyeva_wing_segment(1, 0, 0)]
    grid = 1
    sums = 0
    call add_lines(lines, grid, 9.0_dp, sums, wing=wing(::2))
    call check(near(sums(1), 0.5_dp * exp(-1.0_dp) * profile(1), 12), 'a wing factor')
    sums = 0
    call add_derivative(lines, rates(::2), grid, 9.0_dp, sums, wing=wing(:0))
    call check(near(sums(1), 3 * profile(1) + profile(4), 12), 'a derivative')
    call add_lines(lines, grid, 9.0_dp, sums, stat=stat, fault=fault, fault_index=at, wing=wing)
    call check(stat == -2 .and. fault == faddeyeva_fault_wing .and. at == 2, 'segments out of order')
    call add_derivative(lines, rates, grid, 9.0_dp, sums, stat=stat, fault=fault, fault_index=at)
    call check(stat == -2 .and. fault == faddeyeva_fault_rates .and. at == 0, 'too many rates')
    call add_derivative(lines, lines, grid, 9.0_dp, sums, stat=stat, fault=fault, &
      collisions=[faddeyeva_collisions(), faddeyeva_collisions()])
    call check(stat == -2 .and. fault == faddeyeva_fault_collisions, 'a derivative with collisions')
  end subroutine

  ! Lorentzians, whose integrals are known. The first edge is negative, and the cutoff falls inside a bin.
  subroutine bin_means()
    real(dp), parameter :: pi = 4 * atan(1.0_dp)
    type(faddeyeva_line) :: lines(2)
    real(dp) :: edges(5), means(3)
    integer :: stat, fault, at
    lines = [faddeyeva_line(0, pi, 0, 1), faddeyeva_line(-0.5_dp, 2, 0, 1e-12_dp)]
    edges = [-1, 9, 1, 9, 5]
    means = 1
    call add_bin_means(lines, edges(::2), 3.0_dp, means(::2), stat=stat)
    call check(stat == 0 .and. near(means(1) - 1, pi / 4 + 1, 6) .and. same(means(2), 1.0_dp) .and. &
      near(means(3) - 1, (atan(3.0_dp) - pi / 4) / 4, 6), 'means over bins')
    call add_bin_means(lines, edges(:2), 3.0_dp, means(:1), sdgts=7, stat=stat)
    call check(stat == 2, 'too many digits for means')
    means = 1
    call add_bin_means(lines, edges(:4), 3.0_dp, means, stat=stat, fault=fault, fault_index=at)
    call check(stat == -2 .and. fault == faddeyeva_fault_grid .and. at == 3, 'edges out of order')
    call add_bin_means(lines, edges(::2), 3.0_dp, means, stat=stat, fault=fault)
    call check(stat == -2 .and. fault == faddeyeva_fault_spectrum .and. all(same(means, 1.0_dp)), 'as many means as edges')
    call add_bin_means(lines, edges(:0), 3.0_dp, means(:0), stat=stat)
    call check(stat == 0, 'no bins')
  end subroutine

  subroutine collisions()
    complex(dp), parameter :: truth = (8.0817047148402228_dp, -4.5420861422437668_dp)
    real(dp) :: offset(300), spectrum(1)
    complex(dp) :: row(300), point
    type(faddeyeva_line) :: line(1)
    type(faddeyeva_collisions) :: own(1)
    integer :: stat(2)
    offset = -0.02_dp
    point = hartmann_tran(offset(1), 0.005_dp, 0.03_dp, -0.003_dp, 0.004_dp, 0.001_dp, nu_re=0.012_dp, eta=0.3_dp)
    row = hartmann_tran(offset, 0.005_dp, 0.03_dp, -0.003_dp, 0.004_dp, 0.001_dp, nu_re=0.012_dp, eta=0.3_dp)
    call check(near(point, truth, 11) .and. all(same(row, point)), 'hartmann_tran')
    row = hartmann_tran(offset, 1.0_dp, 1.0_dp, gamma2=1.0_dp)
    call check(all(is_nan(real(row))) .and. is_nan(aimag(hartmann_tran(1.0_dp, -1.0_dp, 1.0_dp))), 'outside its domain')
    call check(near(hartmann_tran_beta(0.0_dp, 1.0_dp, 0.0_dp), 0.5762_dp, 13), 'beta')
    spectrum = 0
    line = faddeyeva_line(0, 1, 0.005_dp, 0.03_dp, 0.1_dp)
    own = faddeyeva_collisions(-0.003_dp, 0.004_dp, 0.001_dp, 0.012_dp, 0, 0.3_dp)
    call add_lines(line, offset(:1), 25.0_dp, spectrum, stat=stat(1), collisions=own)
    call add_lines(line, offset(:1), 25.0_dp, spectrum, 12, stat=stat(2), collisions=own)
    call check(all(stat == [0, 2]) .and. near(spectrum(1), 2 * (real(truth) + aimag(truth) / 10), 10), 'in the line sum')
  end subroutine

  subroutine family()
    complex(dp), parameter :: truth(7) = [(-0.536643565778565_dp, -5.049143703447035_dp), &
      (1.536643565778565_dp, 5.049143703447035_dp), (0.14023958136627795_dp, -0.2222134401798991_dp), &
      (-0.011259006028815025_dp, 1.0036063427256519_dp), (-13.388927316482919_dp, -11.828715103889593_dp), &
      (-0.16483432538369436_dp, 0.3872680773383974_dp), (-0.12125903987902176_dp, -0.11519885314201739_dp)]
    real(dp), parameter :: reals(3) = [0.25539567631050575_dp, 18.564802414575553_dp, 0.30134038892379195_dp]
    complex(dp) :: z(1), got(7), matrix(2, 2)
    complex(sp) :: s(1), single(7)
    z = (1, 2)
    s = (1, 2)
    got = [erf(z(1)), erfc(z(1)), erfcx(z(1)), erfi(z(1)), dawson(z(1)), plasma_z(z(1)), plasma_z_prime(z(1))]
    call check(all(abs(got / truth - 1) < 1e-12_dp), 'the family')
    call check(all(same([erf(z), erfc(z), erfcx(z), erfi(z), dawson(z), plasma_z(z), plasma_z_prime(z)], got)), 'on arrays')
    single = [erf(s(1)), erfc(s), erfcx(s(1)), erfi(s), dawson(s(1)), plasma_z(s), plasma_z_prime(s(1))]
    call check(all(abs(cmplx(single, kind=dp) / truth - 1) < 1e-5_dp), 'in single precision')
    matrix = z(1)
    call check(all(abs(erf(matrix, sdgts=5) / truth(1) - 1) < 1e-4_dp), 'elemental, with sdgts')
    call check(all(near([erfcx(2.0_dp), erfi(2.0_dp), dawson(2.0_dp)], reals, 15)), 'real arguments')
    call check(all(near(real([erfcx(2.0_sp), erfi(2.0_sp), dawson(2.0_sp)], dp), reals, 6)), 'real, single')
    call check(near(erf(0.5_dp), 0.5204998778130465_dp, 15) .and. near(erfc(0.5_dp), 0.4795001221869535_dp, 15), &
      'the intrinsics are not hidden')
  end subroutine

  subroutine full_precision()
    complex(dp), parameter :: truth = (0.05843747264332945_dp, 0.2324204360851363_dp)
    complex(dp) :: z(40), w(40), matrix(2, 2)
    complex(sp) :: single(40)
    integer :: j
    z = [(cmplx(0.7_dp * j - 14, 2 - 0.1_dp * j, dp), j = 1, 40)]
    z(1) = (2.5_dp, 0.5_dp)
    do j = 1, 40
      w(j) = faddeyeva_wofz(z(j))
    end do
    ! At this point, 13 digits are off by far more.
    call check(abs(w(1) - truth) < 5e-16_dp * abs(truth), 'faddeyeva_wofz')
    call check(all(same(faddeyeva_wofz(z), w)) .and. all(same(faddeyeva_wofz(z(::3)), w(::3))), 'on arrays and sections')
    matrix = z(1)
    call check(all(same(faddeyeva_wofz(matrix), w(1))) .and. size(faddeyeva_wofz(z(:0))) == 0, 'on other shapes')
    single = faddeyeva_wofz(cmplx(z, kind=sp))
    call check(abs(single(1) / truth - 1) < 1.2e-7_dp, 'on a single-precision array')
    call check(abs(faddeyeva_wofz((2.5_sp, 0.5_sp)) / truth - 1) < 1.2e-7_dp, 'at a single-precision point')
  end subroutine
end program beyond
