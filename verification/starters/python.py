"""Crank-Nicolson for u_t = a*u_xx + f on [0, 1]. Arguments: n, steps, t_end, a. Prints x and u."""

import math
import sys


def source(x: float, t: float, a: float) -> float:
    """For another problem, `fdverify source CASE --lang python` prints this function."""
    return (10 + 4 * a * math.pi**2) * math.sin(2 * math.pi * x) * math.exp(10 * t)


def solve(n: int, steps: int, t_end: float, a: float) -> list[float]:
    dt = t_end / steps
    r = a * dt * n**2
    u = [0.0] + [math.sin(2 * math.pi * j / n) for j in range(1, n)] + [0.0]
    for step in range(steps):
        t = step * dt
        # Eliminate downwards, to u[j] = rest[j] + ratio[j]*u[j+1], and substitute back.
        ratio = [0.0] * n
        rest = [0.0] * n
        for j in range(1, n):
            f = (source(j / n, t, a) + source(j / n, t + dt, a)) / 2
            right = u[j] + r / 2 * (u[j - 1] - 2 * u[j] + u[j + 1]) + dt * f
            pivot = 1 + r - r / 2 * ratio[j - 1]
            ratio[j] = r / 2 / pivot
            rest[j] = (right + r / 2 * rest[j - 1]) / pivot
        for j in range(n - 1, 0, -1):
            u[j] = rest[j] + ratio[j] * u[j + 1]
    return u


def main() -> None:
    n = int(sys.argv[1])
    for j, value in enumerate(solve(n, int(sys.argv[2]), float(sys.argv[3]), float(sys.argv[4]))):
        print(j / n, value)


if __name__ == "__main__":
    main()
