! Crank-Nicolson for u_t = a*u_xx + f on [0, 1]. Arguments: n, steps, t_end, a. Prints x and u.
program rod
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  real(dp), parameter :: pi = 3.141592653589793_dp
  real(dp), allocatable :: u(:), ratio(:), rest(:)
  real(dp) :: a, h, dt, r, t, f, right, pivot
  integer :: n, steps, step, j

  n = nint(argument(1))
  steps = nint(argument(2))
  dt = argument(3)/steps
  a = argument(4)
  h = 1.0_dp/n
  r = a*dt/h**2

  allocate (u(0:n), ratio(0:n), rest(0:n), source=0.0_dp)
  u(1:n - 1) = [(sin(2*pi*j*h), j=1, n - 1)]
  do step = 0, steps - 1
    t = step*dt
    ! Eliminate downwards, to u(j) = rest(j) + ratio(j)*u(j+1), and substitute back.
    do j = 1, n - 1
      f = (source(j*h, t) + source(j*h, t + dt))/2
      right = u(j) + r/2*(u(j - 1) - 2*u(j) + u(j + 1)) + dt*f
      pivot = 1 + r - r/2*ratio(j - 1)
      ratio(j) = r/2/pivot
      rest(j) = (right + r/2*rest(j - 1))/pivot
    end do
    do j = n - 1, 1, -1
      u(j) = rest(j) + ratio(j)*u(j + 1)
    end do
  end do
  write (*, '(2es26.16e3)') (j*h, u(j), j=0, n)

contains

  ! For another problem, `fdverify source CASE --lang fortran` prints this function.
  real(dp) function source(x, time)
    real(dp), intent(in) :: x, time
    source = (10 + 4*a*pi**2)*sin(2*pi*x)*exp(10*time)
  end function source

  real(dp) function argument(position)
    integer, intent(in) :: position
    character(len=64) :: text
    call get_command_argument(position, text)
    read (text, *) argument
  end function argument

end program rod
