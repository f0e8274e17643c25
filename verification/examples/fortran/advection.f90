! Lax-Wendroff for u_t + a*u_x = 0 on the cell centres of a periodic grid on [0, 1].
! Usage: advection N STEPS DT A
program advection
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  real(dp), parameter :: pi = acos(-1.0_dp)
  real(dp), allocatable :: x(:), u(:)
  real(dp) :: dt, a, nu, t
  integer :: n, steps, j, k

  n = nint(argument(1))
  steps = nint(argument(2))
  dt = argument(3)
  a = argument(4)
  nu = a*dt*n

  allocate (x(n), u(n))
  x = [((j - 0.5_dp)/n, j=1, n)]
  u = sin(2*pi*x)
  t = 0
  do k = 1, steps
    u = u - nu/2*(cshift(u, 1) - cshift(u, -1)) + nu**2/2*(cshift(u, 1) - 2*u + cshift(u, -1))
    t = t + dt
  end do

  ! The column t lets fdverify check that the run ended at the final time.
  print '(3a24)', 'x', 'u', 't'
  print '(3es24.15)', (x(j), u(j), t, j=1, n)

contains

  real(dp) function argument(place)
    integer, intent(in) :: place
    character(64) :: text
    call get_command_argument(place, text)
    read (text, *) argument
  end function argument

end program advection
