! V by Humlicek's w4 (JQSRT 27, 437, 1982), as a model has it in a file of its own.
module humlicek
  use, intrinsic :: iso_c_binding, only: dp => c_double
  implicit none
  private
  public :: w4

contains

  pure real(dp) function w4(x, y)
    real(dp), intent(in) :: x, y
    complex(dp) :: t, u
    t = cmplx(y, -x, dp)
    u = t * t
    if (abs(x) + y >= 15) then
      w4 = real(0.5641896_dp * t / (0.5_dp + u))
    else if (abs(x) + y >= 5.5_dp) then
      w4 = real(t * (1.410474_dp + 0.5641896_dp * u) / (0.75_dp + u * (3 + u)))
    else if (y >= 0.195_dp * abs(x) - 0.176_dp) then
      w4 = real((16.4955_dp + t * (20.20933_dp + t * (11.96482_dp + t * (3.778987_dp + 0.5642236_dp * t)))) / &
        (16.4955_dp + t * (38.82363_dp + t * (39.27121_dp + t * (21.69274_dp + t * (6.699398_dp + t))))))
    else
      w4 = real(exp(u) - t * (36183.31_dp - u * (3321.99_dp - u * (1540.787_dp - u * (219.031_dp - u * (35.7668_dp - &
        u * (1.320522_dp - 0.56419_dp * u)))))) / (32066.6_dp - u * (24322.84_dp - u * (9022.228_dp - u * (2186.181_dp - &
        u * (364.2191_dp - u * (61.57037_dp - u * (1.841439_dp - u))))))))
    end if
  end function
end module humlicek
