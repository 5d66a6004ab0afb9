! Every optional argument, absent in each way that Fortran allows.
program absent
  use checks
  use faddeyeva
  use Faddeyeva_v2_mod_rk
  use set_rk
  implicit none

  real(dp), pointer :: null_real => null(), null_reals(:) => null(), null_matrix(:, :) => null()
  integer, pointer :: null_integer => null(), null_integers(:) => null(), null_table(:, :) => null()
  logical, pointer :: null_flag => null()
  type(faddeyeva_collisions), pointer :: null_collisions(:) => null()
  real(dp), allocatable :: no_real, no_reals(:), no_matrix(:, :)
  integer, allocatable :: no_integer, no_integers(:), no_table(:, :)
  logical, allocatable :: no_flag
  type(faddeyeva_collisions), allocatable :: no_collisions(:)
  real(dp) :: x(4) = 1, v(4), slopes(4, 3), spectrum(4)
  complex(dp) :: z(4, 2) = (1, 1), w(4, 2)
  type(faddeyeva_line) :: lines(1) = faddeyeva_line(0, 1, 1, 1)

  call passed_on()
  call passed_on(null_real, null_reals, null_matrix, null_integer, null_integers, null_table, null_flag, null_collisions)
  call passed_on(no_real, no_reals, no_matrix, no_integer, no_integers, no_table, no_flag, no_collisions)

  call voigt_array(x, 1.0_dp, v, null_reals, null_integer, no_integer)
  call expect_v('null pointers in voigt_array')
  call voigt_array(x, 1.0_dp, v, no_reals, no_integer)
  call expect_v('unallocated arguments in voigt_array')
  v = voigt(x, x, null_integer)
  call expect_v('a null pointer in voigt')
  call Faddeyeva_v2_rk(z(:, 1), null_integer, w(:, 1), null_reals, no_reals, null_integers)
  call expect_w(w(:, 1), 'null pointers in rank 1')
  call Faddeyeva_v2_rk(z, w, no_integer, no_matrix, Stat=no_table)
  call expect_w(w(:, 2), 'unallocated arguments in rank 2')
  call Faddeyeva_v2_rk(z(::2, :), w(::2, :), null_integer, no_matrix, null_matrix, null_table)
  call expect_w(w(::2, 2), 'null pointers in a section of rank 2')
  spectrum = 0
  call add_lines(lines, x, 2.0_dp, spectrum, null_integer, null_integer, cutoffs=null_reals, collisions=null_collisions, &
    subtract_pedestal=null_flag)
  call add_lines(lines, x, 2.0_dp, spectrum, stat=no_integer, cutoffs=no_reals, collisions=no_collisions, grid_is_checked=no_flag)
  call check(all(near(spectrum, 2 * voigt_profile(x, x, x), 12)), 'null and unallocated arguments in add_lines')
  call summary()

contains

  subroutine expect_v(what)
    character(*), intent(in) :: what
    call check(all(near(v, real(w_1_1), 13)), what)
    v = 0
  end subroutine

  subroutine expect_w(values, what)
    complex(dp), intent(inout) :: values(:)
    character(*), intent(in) :: what
    call check(all(near(values, w_1_1, 4)), what)
    values = 0
  end subroutine

  ! A wrapper, as hosts write them.
  subroutine passed_on(real0, real1, real2, integer0, integer1, integer2, flag, collisions)
    real(dp), optional :: real0, real1(:), real2(:, :)
    integer, optional :: integer0, integer1(:), integer2(:, :)
    logical, optional :: flag
    type(faddeyeva_collisions), optional :: collisions(:)
    real(dp) :: truth
    truth = voigt_profile(1.0_dp, 1.0_dp, 1.0_dp)

    call voigt_array(x, 1.0_dp, v, real1, integer0)
    call expect_v('voigt_array')
    call voigt_array(x(::2), 1.0_dp, v(::2), real1, stat=integer0)
    v(2::2) = voigt(x(1), x(2), integer0)
    call expect_v('voigt_array on sections, and voigt')
    call voigt_profile_gradient(x, x, 1.0_dp, v, slopes(:, 1), slopes(:, 2), slopes(:, 3), integer0)
    call check(all(near(v, truth, 12) .and. near(voigt_profile(x, 1.0_dp, 1.0_dp, integer0), truth, 12)), 'the profile')
    call check(all(same(plasma_z(z(:, 1), integer0), plasma_z(z(1, 1), integer0))), 'the family')
    w(:, 1) = hartmann_tran(x, 1.0_dp, 1.0_dp, real0, real0, real0, real0, real0, real0, integer0)
    w(1, 1) = hartmann_tran(x(1), 1.0_dp, 1.0_dp, real0, real0, real0, real0, real0, real0, integer0)
    call check(all(near(real(w(:, 1)), truth, 11)), 'hartmann_tran')

    call Faddeyeva_v2_rk(z(1, 1), integer0, w(1, 1), real0)
    call Faddeyeva_v2_rk(z(2, 1), w(2, 1), dVdy=real0, Stat=integer0)
    call Faddeyeva_916_rk(z(3, 1), integer0, w(3, 1), dVdx=real0)
    call expect_w(w(:3, 1), 'the drop-in at a point')
    call Faddeyeva_v2_rk(z(:, 1), integer0, w(:, 1), real1, Stat=integer1)
    call expect_w(w(:, 1), 'rank 1')
    call Faddeyeva_v2_rk(z(::2, 1), w(::2, 1), integer0, dVdy=real1, Stat=integer1)
    call expect_w(w(::2, 1), 'a section of rank 1')
    call Faddeyeva_v2_rk(z, integer0, w, real2, Stat=integer2)
    call expect_w(w(:, 2), 'rank 2')
    call Faddeyeva_v2_rk(z(::2, :), w(::2, :), integer0, dVdy=real2, Stat=integer2)
    call expect_w(w(::2, 2), 'a section of rank 2')

    spectrum = 0
    call add_lines(lines, x, 2.0_dp, spectrum, integer0, integer0, cutoffs=real1, collisions=collisions, subtract_pedestal=flag)
    call add_lines(lines, x, 2.0_dp, spectrum, stat=integer0, grid_is_checked=flag)
    call add_lines(lines, x, 2.0_dp, spectrum, fault=integer0)
    call add_lines(lines, x, 2.0_dp, spectrum, fault_index=integer0)
    call check(all(near(spectrum, 4 * truth, 12)), 'add_lines')
  end subroutine
end program absent
