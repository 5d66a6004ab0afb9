! Generated from templates/Faddeyeva_v2_mod_rk.fypp by `make generate`. Do not edit.
! Part of faddeyeva, under the MIT licence. Link with -lfaddeyeva.
!
! The Faddeyeva function w(z) = exp(-z**2) erfc(-iz), with V its real part and z = x + iy.
!
!   call Faddeyeva_v2_rk(z, sdgts, w, dVdx, dVdy, Stat)
!   call Faddeyeva_v2_rk(z, w, sdgts, dVdx, dVdy, Stat)
!   call Faddeyeva_v2_rk(z, w, sdgts, Stat)
!
! sdgts (4 by default), dVdx, dVdy and Stat are optional. The routine is elemental, in both kinds.
! Arrays of rank 1 and 2 with one sdgts run the vector kernel.
!
! Stat:  0  success
!        1  sdgts was below 4, so 4 was used
!        2  sdgts was above 13 (6 in single precision), so that maximum was used
!       -1  a requested output overflowed
!       -2  the arrays differ in shape, and the outputs are NaN
!
! Faddeyeva_916_rk takes the same arguments, and runs Algorithm 916 as published.
!
! Under -fno-automatic only a recursive procedure keeps its variables out of static storage, and an elemental one
! cannot be recursive. So those have no variables, not even a named result. Under -ff2c, TARGET on an argument
! keeps gfortran from taking a C function's result in the wrong kind.
! Intel Fortran uses static storage, which threads share, to build a structure or an array from a constructor and
! to exit from a block. So fields are assigned one by one, and no block has an exit.
module Faddeyeva_v2_mod_rk
  use, intrinsic :: iso_c_binding, only: c_double, c_float, c_int, c_int32_t, c_int64_t, c_intptr_t, c_loc, &
    c_null_ptr, c_ptr, c_size_t
  implicit none
  private
  public :: Faddeyeva_v2_rk, Faddeyeva_916_rk
  intrinsic :: aimag, cmplx, int, kind, max, min, present, real, size, storage_size, transfer

  ! Flags such as -freal-8-real-16 and -finteger-4-integer-8 change even C's kinds. This refuses to compile with them.
  integer, parameter :: compile_this_file_without_flags_that_change_kinds = &
    1 / merge(1, 0, digits(0.0_c_float) == 24 .and. digits(0.0_c_double) == 53 .and. bit_size(0_c_int) == 32)

  integer, parameter :: invalid = -2
  integer(c_int), parameter :: which_w = 0
  ! Points in the buffers that strided sections go through.
  integer(c_size_t), parameter :: chunk = 512

  interface Faddeyeva_v2_rk
    module procedure wv2_paper_s0, wv2_2017_s0, wv2_2018_s0
    module procedure wv2_paper_s1, wv2_2017_s1, wv2_2018_s1
    module procedure wv2_paper_s2, wv2_2017_s2, wv2_2018_s2
    module procedure wv2_paper_d0, wv2_2017_d0, wv2_2018_d0
    module procedure wv2_paper_d1, wv2_2017_d1, wv2_2018_d1
    module procedure wv2_paper_d2, wv2_2017_d2, wv2_2018_d2
  end interface

  interface Faddeyeva_916_rk
    module procedure w916_paper_s0, w916_2017_s0, w916_2018_s0
    module procedure w916_paper_d0, w916_2017_d0, w916_2018_d0
  end interface

  ! Whether an array's elements lie side by side in memory, as C needs them to.
  interface is_packed
    module procedure is_packed_real_s1
    module procedure is_packed_real_s2
    module procedure is_packed_real_d1
    module procedure is_packed_real_d2
    module procedure is_packed_complex_s1
    module procedure is_packed_complex_s2
    module procedure is_packed_complex_d1
    module procedure is_packed_complex_d2
    module procedure is_packed_integer1
    module procedure is_packed_integer2
  end interface

  interface
    pure subroutine c_v2_s(x, y, sdgts, w, dvdx, dvdy, stat) bind(c, name='faddeyeva_v2_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      type(c_ptr), value :: w, dvdx, dvdy, stat
    end subroutine
    pure subroutine c_alg916_s(x, y, sdgts, w, dvdx, dvdy, stat) bind(c, name='faddeyeva_alg916_s')
      import :: c_float, c_int, c_ptr
      real(c_float), value :: x, y
      integer(c_int), value :: sdgts
      type(c_ptr), value :: w, dvdx, dvdy, stat
    end subroutine
    pure subroutine c_complex_s(which, n, z, sdgts, w, dvdx, dvdy, stat) bind(c, name='faddeyeva_f90_complex_s')
      import :: c_int, c_ptr, c_size_t
      integer(c_int), value :: which, sdgts
      integer(c_size_t), value :: n
      type(c_ptr), value :: z, w, dvdx, dvdy, stat
    end subroutine
    pure subroutine c_v2_d(x, y, sdgts, w, dvdx, dvdy, stat) bind(c, name='faddeyeva_v2_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      type(c_ptr), value :: w, dvdx, dvdy, stat
    end subroutine
    pure subroutine c_alg916_d(x, y, sdgts, w, dvdx, dvdy, stat) bind(c, name='faddeyeva_alg916_d')
      import :: c_double, c_int, c_ptr
      real(c_double), value :: x, y
      integer(c_int), value :: sdgts
      type(c_ptr), value :: w, dvdx, dvdy, stat
    end subroutine
    pure subroutine c_complex_d(which, n, z, sdgts, w, dvdx, dvdy, stat) bind(c, name='faddeyeva_f90_complex_d')
      import :: c_int, c_ptr, c_size_t
      integer(c_int), value :: which, sdgts
      integer(c_size_t), value :: n
      type(c_ptr), value :: z, w, dvdx, dvdy, stat
    end subroutine
  end interface

contains

  pure recursive function c_digits(sdgts, default)
    integer, intent(in), optional :: sdgts
    integer, value :: default
    integer(c_int) :: c_digits
    c_digits = int(default, c_int)
    if (present(sdgts)) then
      c_digits = int(sdgts, c_int)
      if (kind(sdgts) /= c_int) c_digits = int(max(-1, min(99, sdgts)), c_int)
    end if
  end function c_digits

  pure recursive integer(c_intptr_t) function bytes_apart(from, to)
    type(c_ptr), value :: from, to
    bytes_apart = transfer(to, 0_c_intptr_t) - transfer(from, 0_c_intptr_t)
  end function

  pure recursive logical function is_packed_real_s1(array)
    real(c_float), intent(in), target :: array(:)
    is_packed_real_s1 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_real_s1 = bytes_apart(c_loc(array(1)), c_loc(array(2))) == storage_size(array) / 8
  end function

  pure recursive logical function is_packed_real_s2(array)
    real(c_float), intent(in), target :: array(:, :)
    is_packed_real_s2 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_real_s2 = is_packed(array(:, 1))
    if (is_packed_real_s2 .and. size(array, 2, c_size_t) > 1) then
      is_packed_real_s2 = bytes_apart(c_loc(array(1, 1)), c_loc(array(1, 2))) == &
        storage_size(array) / 8 * size(array, 1, c_size_t)
    end if
  end function

  pure recursive logical function is_packed_real_d1(array)
    real(c_double), intent(in), target :: array(:)
    is_packed_real_d1 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_real_d1 = bytes_apart(c_loc(array(1)), c_loc(array(2))) == storage_size(array) / 8
  end function

  pure recursive logical function is_packed_real_d2(array)
    real(c_double), intent(in), target :: array(:, :)
    is_packed_real_d2 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_real_d2 = is_packed(array(:, 1))
    if (is_packed_real_d2 .and. size(array, 2, c_size_t) > 1) then
      is_packed_real_d2 = bytes_apart(c_loc(array(1, 1)), c_loc(array(1, 2))) == &
        storage_size(array) / 8 * size(array, 1, c_size_t)
    end if
  end function

  pure recursive logical function is_packed_complex_s1(array)
    complex(c_float), intent(in), target :: array(:)
    is_packed_complex_s1 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_complex_s1 = bytes_apart(c_loc(array(1)), c_loc(array(2))) == storage_size(array) / 8
  end function

  pure recursive logical function is_packed_complex_s2(array)
    complex(c_float), intent(in), target :: array(:, :)
    is_packed_complex_s2 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_complex_s2 = is_packed(array(:, 1))
    if (is_packed_complex_s2 .and. size(array, 2, c_size_t) > 1) then
      is_packed_complex_s2 = bytes_apart(c_loc(array(1, 1)), c_loc(array(1, 2))) == &
        storage_size(array) / 8 * size(array, 1, c_size_t)
    end if
  end function

  pure recursive logical function is_packed_complex_d1(array)
    complex(c_double), intent(in), target :: array(:)
    is_packed_complex_d1 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_complex_d1 = bytes_apart(c_loc(array(1)), c_loc(array(2))) == storage_size(array) / 8
  end function

  pure recursive logical function is_packed_complex_d2(array)
    complex(c_double), intent(in), target :: array(:, :)
    is_packed_complex_d2 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_complex_d2 = is_packed(array(:, 1))
    if (is_packed_complex_d2 .and. size(array, 2, c_size_t) > 1) then
      is_packed_complex_d2 = bytes_apart(c_loc(array(1, 1)), c_loc(array(1, 2))) == &
        storage_size(array) / 8 * size(array, 1, c_size_t)
    end if
  end function

  pure recursive logical function is_packed_integer1(array)
    integer, intent(in), target :: array(:)
    is_packed_integer1 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_integer1 = bytes_apart(c_loc(array(1)), c_loc(array(2))) == storage_size(array) / 8
  end function

  pure recursive logical function is_packed_integer2(array)
    integer, intent(in), target :: array(:, :)
    is_packed_integer2 = .true.
    if (size(array, kind=c_size_t) < 2) return
    is_packed_integer2 = is_packed(array(:, 1))
    if (is_packed_integer2 .and. size(array, 2, c_size_t) > 1) then
      is_packed_integer2 = bytes_apart(c_loc(array(1, 1)), c_loc(array(1, 2))) == &
        storage_size(array) / 8 * size(array, 1, c_size_t)
    end if
  end function

  pure recursive subroutine wv2_point_s0(z, sdgts, w, dVdx, dVdy, Stat)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    complex(c_float), intent(out), target :: w
    real(c_float), intent(out), optional, target :: dVdx, dVdy
    integer, intent(out), optional :: Stat
    type(c_ptr) :: dx, dy
    integer(c_int), target :: status
    dx = c_null_ptr
    dy = c_null_ptr
    if (present(dVdx)) dx = c_loc(dVdx)
    if (present(dVdy)) dy = c_loc(dVdy)
    if (present(Stat)) then
      call c_v2_s(real(z), aimag(z), c_digits(sdgts, 4), c_loc(w), dx, dy, c_loc(status))
      Stat = status
    else
      call c_v2_s(real(z), aimag(z), c_digits(sdgts, 4), c_loc(w), dx, dy, c_null_ptr)
    end if
  end subroutine

  elemental subroutine wv2_paper_s0(z, sdgts, w, dVdx, dVdy, Stat)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    complex(c_float), intent(out) :: w
    real(c_float), intent(out), optional :: dVdx, dVdy
    integer, intent(out), optional :: Stat
    call wv2_point_s0(z, sdgts, w, dVdx, dVdy, Stat)
  end subroutine

  elemental subroutine wv2_2017_s0(z, w_out, sdgts, dVdx, dVdy, Stat)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    complex(c_float), intent(out) :: w_out
    real(c_float), intent(out), optional :: dVdx, dVdy
    integer, intent(out), optional :: Stat
    call wv2_point_s0(z, sdgts, w_out, dVdx, dVdy, Stat)
  end subroutine

  elemental subroutine wv2_2018_s0(z, w_out, sdgts, stat_out)
    complex(c_float), intent(in) :: z
    integer, intent(in) :: sdgts
    complex(c_float), intent(out) :: w_out
    integer, intent(out) :: stat_out
    call wv2_point_s0(z, sdgts, w_out, Stat=stat_out)
  end subroutine

  pure recursive subroutine wv2_2017_s1(z, w_out, sdgts, dVdx, dVdy, Stat)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float), intent(out) :: w_out(:)
    real(c_float), intent(out), optional :: dVdx(:), dVdy(:)
    integer, intent(out), optional :: Stat(:)
    call wv2_paper_s1(z, sdgts, w_out, dVdx, dVdy, Stat)
  end subroutine

  pure recursive subroutine wv2_2018_s1(z, w_out, sdgts, stat_out)
    complex(c_float), intent(in) :: z(:)
    integer, intent(in) :: sdgts
    complex(c_float), intent(out) :: w_out(:)
    integer, intent(out) :: stat_out(:)
    call wv2_paper_s1(z, sdgts, w_out, Stat=stat_out)
  end subroutine

  pure recursive subroutine wv2_2017_s2(z, w_out, sdgts, dVdx, dVdy, Stat)
    complex(c_float), intent(in) :: z(:,:)
    integer, intent(in), optional :: sdgts
    complex(c_float), intent(out) :: w_out(:,:)
    real(c_float), intent(out), optional :: dVdx(:,:), dVdy(:,:)
    integer, intent(out), optional :: Stat(:,:)
    call wv2_paper_s2(z, sdgts, w_out, dVdx, dVdy, Stat)
  end subroutine

  pure recursive subroutine wv2_2018_s2(z, w_out, sdgts, stat_out)
    complex(c_float), intent(in) :: z(:,:)
    integer, intent(in) :: sdgts
    complex(c_float), intent(out) :: w_out(:,:)
    integer, intent(out) :: stat_out(:,:)
    call wv2_paper_s2(z, sdgts, w_out, Stat=stat_out)
  end subroutine

  pure recursive subroutine w916_point_s0(z, sdgts, w, dVdx, dVdy, Stat)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    complex(c_float), intent(out), target :: w
    real(c_float), intent(out), optional, target :: dVdx, dVdy
    integer, intent(out), optional :: Stat
    type(c_ptr) :: dx, dy
    integer(c_int), target :: status
    dx = c_null_ptr
    dy = c_null_ptr
    if (present(dVdx)) dx = c_loc(dVdx)
    if (present(dVdy)) dy = c_loc(dVdy)
    if (present(Stat)) then
      call c_alg916_s(real(z), aimag(z), c_digits(sdgts, 4), c_loc(w), dx, dy, c_loc(status))
      Stat = status
    else
      call c_alg916_s(real(z), aimag(z), c_digits(sdgts, 4), c_loc(w), dx, dy, c_null_ptr)
    end if
  end subroutine

  elemental subroutine w916_paper_s0(z, sdgts, w, dVdx, dVdy, Stat)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    complex(c_float), intent(out) :: w
    real(c_float), intent(out), optional :: dVdx, dVdy
    integer, intent(out), optional :: Stat
    call w916_point_s0(z, sdgts, w, dVdx, dVdy, Stat)
  end subroutine

  elemental subroutine w916_2017_s0(z, w_out, sdgts, dVdx, dVdy, Stat)
    complex(c_float), intent(in) :: z
    integer, intent(in), optional :: sdgts
    complex(c_float), intent(out) :: w_out
    real(c_float), intent(out), optional :: dVdx, dVdy
    integer, intent(out), optional :: Stat
    call w916_point_s0(z, sdgts, w_out, dVdx, dVdy, Stat)
  end subroutine

  elemental subroutine w916_2018_s0(z, w_out, sdgts, stat_out)
    complex(c_float), intent(in) :: z
    integer, intent(in) :: sdgts
    complex(c_float), intent(out) :: w_out
    integer, intent(out) :: stat_out
    call w916_point_s0(z, sdgts, w_out, Stat=stat_out)
  end subroutine

  pure recursive subroutine wv2_paper_s1(z, sdgts, w, dVdx, dVdy, Stat)
    complex(c_float), intent(in), target :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_float), intent(out), target :: w(:)
    real(c_float), intent(out), optional, target :: dVdx(:), dVdy(:)
    integer, intent(out), optional, target :: Stat(:)
    complex(c_float), target :: buffer(chunk)
    real(c_float), target :: dx_buffer(chunk), dy_buffer(chunk)
    integer(c_int), target :: stat_buffer(chunk)
    integer(c_size_t) :: first, last, n
    type(c_ptr) :: from, to, dx, dy, status
    logical :: fits, direct
    real(c_float) :: nan

    fits = size(w, 1) == size(z, 1)
    if (present(dVdx)) fits = fits .and. size(dVdx, 1) == size(z, 1)
    if (present(dVdy)) fits = fits .and. size(dVdy, 1) == size(z, 1)
    if (present(Stat)) fits = fits .and. size(Stat, 1) == size(z, 1)
    if (.not. fits) then
      nan = transfer(-1_c_int32_t, 1.0_c_float)
      w = cmplx(nan, nan, c_float)
      if (present(dVdx)) dVdx = nan
      if (present(dVdy)) dVdy = nan
      if (present(Stat)) Stat = invalid
      return
    end if
    if (size(z, kind=c_size_t) == 0) return

    direct = is_packed(z) .and. is_packed(w)
    if (present(Stat)) direct = direct .and. is_packed(Stat) .and. kind(Stat) == c_int
    if (present(dVdx)) direct = direct .and. is_packed(dVdx)
    if (present(dVdy)) direct = direct .and. is_packed(dVdy)
    dx = c_null_ptr
    dy = c_null_ptr
    status = c_null_ptr
    if (direct) then
      if (present(Stat)) status = c_loc(Stat(1))
      if (present(dVdx)) dx = c_loc(dVdx(1))
      if (present(dVdy)) dy = c_loc(dVdy(1))
      call c_complex_s(which_w, size(z, kind=c_size_t), c_loc(z(1)), c_digits(sdgts, 4), c_loc(w(1)), &
        dx, dy, status)
      return
    end if

    if (present(dVdx)) dx = c_loc(dx_buffer)
    if (present(dVdy)) dy = c_loc(dy_buffer)
    if (present(Stat)) status = c_loc(stat_buffer)
    do first = 1, size(z, kind=c_size_t), chunk
      last = min(first + chunk - 1, size(z, kind=c_size_t))
      n = last - first + 1
      from = c_loc(z(first))
      to = c_loc(w(first))
      if (.not. is_packed(z)) then
        buffer(:n) = z(first:last)
        from = c_loc(buffer)
      end if
      if (.not. is_packed(w)) to = c_loc(buffer)
      call c_complex_s(which_w, n, from, c_digits(sdgts, 4), to, dx, dy, status)
      if (.not. is_packed(w)) w(first:last) = buffer(:n)
      if (present(dVdx)) dVdx(first:last) = dx_buffer(:n)
      if (present(dVdy)) dVdy(first:last) = dy_buffer(:n)
      if (present(Stat)) Stat(first:last) = stat_buffer(:n)
    end do
  end subroutine

  pure recursive subroutine wv2_paper_s2(z, sdgts, w, dVdx, dVdy, Stat)
    complex(c_float), intent(in), target :: z(:,:)
    integer, intent(in), optional :: sdgts
    complex(c_float), intent(out), target :: w(:,:)
    real(c_float), intent(out), optional, target :: dVdx(:,:), dVdy(:,:)
    integer, intent(out), optional, target :: Stat(:,:)
    integer(c_size_t) :: j
    type(c_ptr) :: dx, dy, status
    logical :: fits, direct
    real(c_float) :: nan

    fits = size(w, 1) == size(z, 1) .and. size(w, 2) == size(z, 2)
    if (present(dVdx)) fits = fits .and. size(dVdx, 1) == size(z, 1) .and. size(dVdx, 2) == size(z, 2)
    if (present(dVdy)) fits = fits .and. size(dVdy, 1) == size(z, 1) .and. size(dVdy, 2) == size(z, 2)
    if (present(Stat)) fits = fits .and. size(Stat, 1) == size(z, 1) .and. size(Stat, 2) == size(z, 2)
    if (.not. fits) then
      nan = transfer(-1_c_int32_t, 1.0_c_float)
      w = cmplx(nan, nan, c_float)
      if (present(dVdx)) dVdx = nan
      if (present(dVdy)) dVdy = nan
      if (present(Stat)) Stat = invalid
      return
    end if
    if (size(z, kind=c_size_t) == 0) return

    direct = is_packed(z) .and. is_packed(w)
    if (present(Stat)) direct = direct .and. is_packed(Stat) .and. kind(Stat) == c_int
    if (present(dVdx)) direct = direct .and. is_packed(dVdx)
    if (present(dVdy)) direct = direct .and. is_packed(dVdy)
    dx = c_null_ptr
    dy = c_null_ptr
    status = c_null_ptr
    if (direct) then
      if (present(Stat)) status = c_loc(Stat(1, 1))
      if (present(dVdx)) dx = c_loc(dVdx(1, 1))
      if (present(dVdy)) dy = c_loc(dVdy(1, 1))
      call c_complex_s(which_w, size(z, kind=c_size_t), c_loc(z(1, 1)), c_digits(sdgts, 4), c_loc(w(1, 1)), &
        dx, dy, status)
      return
    end if

    ! A section of an absent argument cannot be passed on, hence a call for each choice of outputs.
    do j = 1, size(z, 2, c_size_t)
      if (present(dVdx) .and. present(dVdy) .and. present(Stat)) then
        call wv2_paper_s1(z(:, j), sdgts, w(:, j), dVdx=dVdx(:, j), dVdy=dVdy(:, j), Stat=Stat(:, j))
      else if (present(dVdy) .and. present(Stat)) then
        call wv2_paper_s1(z(:, j), sdgts, w(:, j), dVdy=dVdy(:, j), Stat=Stat(:, j))
      else if (present(dVdx) .and. present(Stat)) then
        call wv2_paper_s1(z(:, j), sdgts, w(:, j), dVdx=dVdx(:, j), Stat=Stat(:, j))
      else if (present(Stat)) then
        call wv2_paper_s1(z(:, j), sdgts, w(:, j), Stat=Stat(:, j))
      else if (present(dVdx) .and. present(dVdy)) then
        call wv2_paper_s1(z(:, j), sdgts, w(:, j), dVdx=dVdx(:, j), dVdy=dVdy(:, j))
      else if (present(dVdy)) then
        call wv2_paper_s1(z(:, j), sdgts, w(:, j), dVdy=dVdy(:, j))
      else if (present(dVdx)) then
        call wv2_paper_s1(z(:, j), sdgts, w(:, j), dVdx=dVdx(:, j))
      else
        call wv2_paper_s1(z(:, j), sdgts, w(:, j))
      end if
    end do
  end subroutine

  pure recursive subroutine wv2_point_d0(z, sdgts, w, dVdx, dVdy, Stat)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    complex(c_double), intent(out), target :: w
    real(c_double), intent(out), optional, target :: dVdx, dVdy
    integer, intent(out), optional :: Stat
    type(c_ptr) :: dx, dy
    integer(c_int), target :: status
    dx = c_null_ptr
    dy = c_null_ptr
    if (present(dVdx)) dx = c_loc(dVdx)
    if (present(dVdy)) dy = c_loc(dVdy)
    if (present(Stat)) then
      call c_v2_d(real(z), aimag(z), c_digits(sdgts, 4), c_loc(w), dx, dy, c_loc(status))
      Stat = status
    else
      call c_v2_d(real(z), aimag(z), c_digits(sdgts, 4), c_loc(w), dx, dy, c_null_ptr)
    end if
  end subroutine

  elemental subroutine wv2_paper_d0(z, sdgts, w, dVdx, dVdy, Stat)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    complex(c_double), intent(out) :: w
    real(c_double), intent(out), optional :: dVdx, dVdy
    integer, intent(out), optional :: Stat
    call wv2_point_d0(z, sdgts, w, dVdx, dVdy, Stat)
  end subroutine

  elemental subroutine wv2_2017_d0(z, w_out, sdgts, dVdx, dVdy, Stat)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    complex(c_double), intent(out) :: w_out
    real(c_double), intent(out), optional :: dVdx, dVdy
    integer, intent(out), optional :: Stat
    call wv2_point_d0(z, sdgts, w_out, dVdx, dVdy, Stat)
  end subroutine

  elemental subroutine wv2_2018_d0(z, w_out, sdgts, stat_out)
    complex(c_double), intent(in) :: z
    integer, intent(in) :: sdgts
    complex(c_double), intent(out) :: w_out
    integer, intent(out) :: stat_out
    call wv2_point_d0(z, sdgts, w_out, Stat=stat_out)
  end subroutine

  pure recursive subroutine wv2_2017_d1(z, w_out, sdgts, dVdx, dVdy, Stat)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double), intent(out) :: w_out(:)
    real(c_double), intent(out), optional :: dVdx(:), dVdy(:)
    integer, intent(out), optional :: Stat(:)
    call wv2_paper_d1(z, sdgts, w_out, dVdx, dVdy, Stat)
  end subroutine

  pure recursive subroutine wv2_2018_d1(z, w_out, sdgts, stat_out)
    complex(c_double), intent(in) :: z(:)
    integer, intent(in) :: sdgts
    complex(c_double), intent(out) :: w_out(:)
    integer, intent(out) :: stat_out(:)
    call wv2_paper_d1(z, sdgts, w_out, Stat=stat_out)
  end subroutine

  pure recursive subroutine wv2_2017_d2(z, w_out, sdgts, dVdx, dVdy, Stat)
    complex(c_double), intent(in) :: z(:,:)
    integer, intent(in), optional :: sdgts
    complex(c_double), intent(out) :: w_out(:,:)
    real(c_double), intent(out), optional :: dVdx(:,:), dVdy(:,:)
    integer, intent(out), optional :: Stat(:,:)
    call wv2_paper_d2(z, sdgts, w_out, dVdx, dVdy, Stat)
  end subroutine

  pure recursive subroutine wv2_2018_d2(z, w_out, sdgts, stat_out)
    complex(c_double), intent(in) :: z(:,:)
    integer, intent(in) :: sdgts
    complex(c_double), intent(out) :: w_out(:,:)
    integer, intent(out) :: stat_out(:,:)
    call wv2_paper_d2(z, sdgts, w_out, Stat=stat_out)
  end subroutine

  pure recursive subroutine w916_point_d0(z, sdgts, w, dVdx, dVdy, Stat)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    complex(c_double), intent(out), target :: w
    real(c_double), intent(out), optional, target :: dVdx, dVdy
    integer, intent(out), optional :: Stat
    type(c_ptr) :: dx, dy
    integer(c_int), target :: status
    dx = c_null_ptr
    dy = c_null_ptr
    if (present(dVdx)) dx = c_loc(dVdx)
    if (present(dVdy)) dy = c_loc(dVdy)
    if (present(Stat)) then
      call c_alg916_d(real(z), aimag(z), c_digits(sdgts, 4), c_loc(w), dx, dy, c_loc(status))
      Stat = status
    else
      call c_alg916_d(real(z), aimag(z), c_digits(sdgts, 4), c_loc(w), dx, dy, c_null_ptr)
    end if
  end subroutine

  elemental subroutine w916_paper_d0(z, sdgts, w, dVdx, dVdy, Stat)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    complex(c_double), intent(out) :: w
    real(c_double), intent(out), optional :: dVdx, dVdy
    integer, intent(out), optional :: Stat
    call w916_point_d0(z, sdgts, w, dVdx, dVdy, Stat)
  end subroutine

  elemental subroutine w916_2017_d0(z, w_out, sdgts, dVdx, dVdy, Stat)
    complex(c_double), intent(in) :: z
    integer, intent(in), optional :: sdgts
    complex(c_double), intent(out) :: w_out
    real(c_double), intent(out), optional :: dVdx, dVdy
    integer, intent(out), optional :: Stat
    call w916_point_d0(z, sdgts, w_out, dVdx, dVdy, Stat)
  end subroutine

  elemental subroutine w916_2018_d0(z, w_out, sdgts, stat_out)
    complex(c_double), intent(in) :: z
    integer, intent(in) :: sdgts
    complex(c_double), intent(out) :: w_out
    integer, intent(out) :: stat_out
    call w916_point_d0(z, sdgts, w_out, Stat=stat_out)
  end subroutine

  pure recursive subroutine wv2_paper_d1(z, sdgts, w, dVdx, dVdy, Stat)
    complex(c_double), intent(in), target :: z(:)
    integer, intent(in), optional :: sdgts
    complex(c_double), intent(out), target :: w(:)
    real(c_double), intent(out), optional, target :: dVdx(:), dVdy(:)
    integer, intent(out), optional, target :: Stat(:)
    complex(c_double), target :: buffer(chunk)
    real(c_double), target :: dx_buffer(chunk), dy_buffer(chunk)
    integer(c_int), target :: stat_buffer(chunk)
    integer(c_size_t) :: first, last, n
    type(c_ptr) :: from, to, dx, dy, status
    logical :: fits, direct
    real(c_double) :: nan

    fits = size(w, 1) == size(z, 1)
    if (present(dVdx)) fits = fits .and. size(dVdx, 1) == size(z, 1)
    if (present(dVdy)) fits = fits .and. size(dVdy, 1) == size(z, 1)
    if (present(Stat)) fits = fits .and. size(Stat, 1) == size(z, 1)
    if (.not. fits) then
      nan = transfer(-1_c_int64_t, 1.0_c_double)
      w = cmplx(nan, nan, c_double)
      if (present(dVdx)) dVdx = nan
      if (present(dVdy)) dVdy = nan
      if (present(Stat)) Stat = invalid
      return
    end if
    if (size(z, kind=c_size_t) == 0) return

    direct = is_packed(z) .and. is_packed(w)
    if (present(Stat)) direct = direct .and. is_packed(Stat) .and. kind(Stat) == c_int
    if (present(dVdx)) direct = direct .and. is_packed(dVdx)
    if (present(dVdy)) direct = direct .and. is_packed(dVdy)
    dx = c_null_ptr
    dy = c_null_ptr
    status = c_null_ptr
    if (direct) then
      if (present(Stat)) status = c_loc(Stat(1))
      if (present(dVdx)) dx = c_loc(dVdx(1))
      if (present(dVdy)) dy = c_loc(dVdy(1))
      call c_complex_d(which_w, size(z, kind=c_size_t), c_loc(z(1)), c_digits(sdgts, 4), c_loc(w(1)), &
        dx, dy, status)
      return
    end if

    if (present(dVdx)) dx = c_loc(dx_buffer)
    if (present(dVdy)) dy = c_loc(dy_buffer)
    if (present(Stat)) status = c_loc(stat_buffer)
    do first = 1, size(z, kind=c_size_t), chunk
      last = min(first + chunk - 1, size(z, kind=c_size_t))
      n = last - first + 1
      from = c_loc(z(first))
      to = c_loc(w(first))
      if (.not. is_packed(z)) then
        buffer(:n) = z(first:last)
        from = c_loc(buffer)
      end if
      if (.not. is_packed(w)) to = c_loc(buffer)
      call c_complex_d(which_w, n, from, c_digits(sdgts, 4), to, dx, dy, status)
      if (.not. is_packed(w)) w(first:last) = buffer(:n)
      if (present(dVdx)) dVdx(first:last) = dx_buffer(:n)
      if (present(dVdy)) dVdy(first:last) = dy_buffer(:n)
      if (present(Stat)) Stat(first:last) = stat_buffer(:n)
    end do
  end subroutine

  pure recursive subroutine wv2_paper_d2(z, sdgts, w, dVdx, dVdy, Stat)
    complex(c_double), intent(in), target :: z(:,:)
    integer, intent(in), optional :: sdgts
    complex(c_double), intent(out), target :: w(:,:)
    real(c_double), intent(out), optional, target :: dVdx(:,:), dVdy(:,:)
    integer, intent(out), optional, target :: Stat(:,:)
    integer(c_size_t) :: j
    type(c_ptr) :: dx, dy, status
    logical :: fits, direct
    real(c_double) :: nan

    fits = size(w, 1) == size(z, 1) .and. size(w, 2) == size(z, 2)
    if (present(dVdx)) fits = fits .and. size(dVdx, 1) == size(z, 1) .and. size(dVdx, 2) == size(z, 2)
    if (present(dVdy)) fits = fits .and. size(dVdy, 1) == size(z, 1) .and. size(dVdy, 2) == size(z, 2)
    if (present(Stat)) fits = fits .and. size(Stat, 1) == size(z, 1) .and. size(Stat, 2) == size(z, 2)
    if (.not. fits) then
      nan = transfer(-1_c_int64_t, 1.0_c_double)
      w = cmplx(nan, nan, c_double)
      if (present(dVdx)) dVdx = nan
      if (present(dVdy)) dVdy = nan
      if (present(Stat)) Stat = invalid
      return
    end if
    if (size(z, kind=c_size_t) == 0) return

    direct = is_packed(z) .and. is_packed(w)
    if (present(Stat)) direct = direct .and. is_packed(Stat) .and. kind(Stat) == c_int
    if (present(dVdx)) direct = direct .and. is_packed(dVdx)
    if (present(dVdy)) direct = direct .and. is_packed(dVdy)
    dx = c_null_ptr
    dy = c_null_ptr
    status = c_null_ptr
    if (direct) then
      if (present(Stat)) status = c_loc(Stat(1, 1))
      if (present(dVdx)) dx = c_loc(dVdx(1, 1))
      if (present(dVdy)) dy = c_loc(dVdy(1, 1))
      call c_complex_d(which_w, size(z, kind=c_size_t), c_loc(z(1, 1)), c_digits(sdgts, 4), c_loc(w(1, 1)), &
        dx, dy, status)
      return
    end if

    ! A section of an absent argument cannot be passed on, hence a call for each choice of outputs.
    do j = 1, size(z, 2, c_size_t)
      if (present(dVdx) .and. present(dVdy) .and. present(Stat)) then
        call wv2_paper_d1(z(:, j), sdgts, w(:, j), dVdx=dVdx(:, j), dVdy=dVdy(:, j), Stat=Stat(:, j))
      else if (present(dVdy) .and. present(Stat)) then
        call wv2_paper_d1(z(:, j), sdgts, w(:, j), dVdy=dVdy(:, j), Stat=Stat(:, j))
      else if (present(dVdx) .and. present(Stat)) then
        call wv2_paper_d1(z(:, j), sdgts, w(:, j), dVdx=dVdx(:, j), Stat=Stat(:, j))
      else if (present(Stat)) then
        call wv2_paper_d1(z(:, j), sdgts, w(:, j), Stat=Stat(:, j))
      else if (present(dVdx) .and. present(dVdy)) then
        call wv2_paper_d1(z(:, j), sdgts, w(:, j), dVdx=dVdx(:, j), dVdy=dVdy(:, j))
      else if (present(dVdy)) then
        call wv2_paper_d1(z(:, j), sdgts, w(:, j), dVdy=dVdy(:, j))
      else if (present(dVdx)) then
        call wv2_paper_d1(z(:, j), sdgts, w(:, j), dVdx=dVdx(:, j))
      else
        call wv2_paper_d1(z(:, j), sdgts, w(:, j))
      end if
    end do
  end subroutine

end module Faddeyeva_v2_mod_rk
