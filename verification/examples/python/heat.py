"""Crank-Nicolson for u_t = a*u_xx + f on [0, 1], with u = 0 at both ends.

Usage: heat.py N STEPS T_END A OUT
"""
import sys

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def source(x: Array, t: float, a: float) -> Array:
    """What `fdverify source heat.toml --lang python` derives from the exact solution."""
    f: Array = (10 + 4 * np.pi**2 * a) * np.sin(2 * np.pi * x) * np.exp(10 * t)
    return f


def solve(x: Array, steps: int, t_end: float, a: float) -> Array:
    h, dt, inner = x[1] - x[0], t_end / steps, x[1:-1]
    identity = np.eye(inner.size)
    second = (np.eye(inner.size, k=-1) - 2 * identity + np.eye(inner.size, k=1)) / h**2
    explicit = identity + dt / 2 * a * second
    implicit = np.linalg.inv(identity - dt / 2 * a * second)

    u: Array = np.sin(2 * np.pi * x)
    for k in range(steps):
        u[1:-1] = implicit @ (explicit @ u[1:-1] + dt * source(inner, (k + 0.5) * dt, a))
    return u


def main() -> None:
    n, steps, t_end, a, out = sys.argv[1:]
    x = np.linspace(0, 1, int(n) + 1)
    np.save(out, np.column_stack([x, solve(x, int(steps), float(t_end), float(a))]))


if __name__ == "__main__":
    main()
