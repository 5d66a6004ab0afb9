! Many small sums at once, each thread with options of its own. Any variable that the threads share mixes them up.
program threaded_sums
  use checks
  use faddeyeva
  use set_rk
  implicit none
  integer, parameter :: tasks = 4, rounds = 100000
  real(dp) :: serial(2, 2, tasks), threaded(2, 2)
  integer :: task, round, wrong

  do task = 1, tasks
    call sum_up(task, serial(:, :, task))
  end do
  call check(same(serial(2, 1, 1), 0.0_dp) .and. near(serial(2, 1, 2), profile_1, 13), 'the cutoffs matter')
  call check(all(same(serial(:, :, 3), -2.0_dp)), 'one task is refused')
  call check(near(serial(2, 2, 4), profile_1 / 4, 12), 'the wing factor matters')

  wrong = 0
  !$omp parallel do num_threads(tasks) private(threaded, round) reduction(+:wrong)
  do task = 1, tasks
    do round = 1, rounds
      call sum_up(task, threaded)
      if (.not. all(same(threaded, serial(:, :, task)))) wrong = wrong + 1
    end do
  end do
  call check(wrong == 0, 'the same bits as one thread')
  call summary()

contains

  ! A spectrum, and its derivative by the strength. After a refusal both hold the status.
  subroutine sum_up(task, sums)
    integer, intent(in) :: task
    real(dp), intent(out) :: sums(2, 2)
    real(dp), parameter :: grid(2) = [0, 1]
    type(faddeyeva_line), parameter :: lines(1) = faddeyeva_line(0, 1, 2, 0.5_dp), rates(1) = faddeyeva_line(0, 1, 0, 0)
    type(faddeyeva_wing_segment), parameter :: wing(1) = faddeyeva_wing_segment(0.5_dp, 0.25_dp, 0)
    real(dp) :: cutoffs(2)
    integer :: n_cutoffs, n_wing, stat(2)
    cutoffs = task - 0.5_dp
    n_cutoffs = merge(2, 1, task == 3)
    n_wing = merge(1, 0, task == 4)
    sums = 0
    call add_lines(lines, grid, 9.0_dp, sums(:, 1), stat=stat(1), cutoffs=cutoffs(:n_cutoffs), wing=wing(:n_wing))
    call add_derivative(lines, rates, grid, 9.0_dp, sums(:, 2), stat=stat(2), cutoffs=cutoffs(:n_cutoffs), wing=wing(:n_wing))
    if (any(stat /= 0)) sums = maxval(stat)
  end subroutine
end program threaded_sums
