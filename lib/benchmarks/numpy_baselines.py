"""What a careful programmer would write in NumPy and SciPy.

`numpy_baselines.py NAME FILE` saves the answer as raw doubles and prints the seconds that it took.
SciPy is imported only where it is used, because the rod studies are timed as whole processes.
"""

import math
import sys
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

ROD_END = 0.1
ROD_SOURCE = 10 + 4 * math.pi**2  # u = sin(2 pi x) exp(10 t) needs this times u


def rod_level(n: int, dt: float) -> tuple[Array, int, float]:
    """The solution's shape at the inner nodes, the number of steps, and their length."""
    steps = math.ceil(ROD_END / dt - 1e-9)
    return np.sin(2 * np.pi * np.arange(1, n) / n), steps, ROD_END / steps


def rod_ftcs(n: int) -> float:
    shape, steps, dt = rod_level(n, 0.4 / n**2)
    r = dt * n**2
    u = np.pad(shape, 1)
    left, inner, right = u[:-2], u[1:-1], u[2:]
    exact = shape
    error = 0.0
    for step in range(1, steps + 1):
        inner[:] = r * (left + right) + (1 - 2 * r) * inner + dt * ROD_SOURCE * exact
        exact = math.exp(10 * step * dt) * shape
        error = max(error, np.abs(inner - exact).max())
    return error


def rod_crank_nicolson(n: int) -> float:
    from scipy.linalg import lapack

    shape, steps, dt = rod_level(n, 0.1 / n)
    r = dt * n**2
    diagonal, beside, _ = lapack.dpttrf(np.full(n - 1, 1 + r), np.full(n - 2, -r / 2))
    u = np.pad(shape, 1)
    left, inner, right = u[:-2], u[1:-1], u[2:]
    error = 0.0
    for step in range(steps):
        before, after = math.exp(10 * step * dt), math.exp(10 * (step + 1) * dt)
        source = dt * ROD_SOURCE * (before + after) / 2
        rhs = r / 2 * (left + right) + (1 - r) * inner + source * shape
        inner[:] = lapack.dpttrs(diagonal, beside, rhs, overwrite_b=True)[0]
        error = max(error, np.abs(inner - after * shape).max())
    return error


def poisson(n: int) -> Array:
    from scipy import fft

    nodes = np.linspace(0, 1, n + 1)
    u = np.zeros((n + 1, n + 1))
    for side in (0, n):
        at = nodes[side]
        u[side, :] = np.exp(nodes) * np.sin(np.pi * at) + np.sin(2 * at * nodes)
        u[:, side] = np.exp(at) * np.sin(np.pi * nodes) + np.sin(2 * at * nodes)
    x, y = nodes[np.newaxis, 1:-1], nodes[1:-1, np.newaxis]
    b = (np.pi**2 - 1) / n**2 * np.exp(x) * np.sin(np.pi * y)
    b += (4 / n**2 * x**2 + 4 / n**2 * y**2) * np.sin(2 * x * y)
    for side in (0, -1):
        b[side, :] += u[side, 1:-1]
        b[:, side] += u[1:-1, side]
    modes = fft.dstn(b, type=1, overwrite_x=True)
    modes /= 4 * np.sin(np.pi * x / 2) ** 2 + 4 * np.sin(np.pi * y / 2) ** 2
    u[1:-1, 1:-1] = fft.idstn(modes, type=1, overwrite_x=True)
    return u


def weno5_faces(v: Array) -> Array:
    """Jiang and Shu's value between v[i + 2] and v[i + 3], from v[i] ... v[i + 4]."""
    epsilon = 1e-6
    d = np.diff(v)
    s = np.diff(d)
    curved = 13 / 12 * s**2 + epsilon
    d0, d1, d2, d3 = d[:-3], d[1:-2], d[2:-1], d[3:]
    w0 = 0.1 / (curved[:-2] + (1.5 * d1 - 0.5 * d0) ** 2) ** 2
    w1 = 0.6 / (curved[1:-1] + 0.25 * (d1 + d2) ** 2) ** 2
    w2 = 0.3 / (curved[2:] + (1.5 * d2 - 0.5 * d3) ** 2) ** 2
    excess = w0 * (5 * d1 - 2 * d0) + w1 * (d1 + 2 * d2) + w2 * (4 * d2 - d3)
    faces: Array = v[2:-2] + excess / (6 * (w0 + w1 + w2))
    return faces


def burgers_weno5(n: int, steps: int) -> Array:
    """SSPRK3 with Lax-Friedrichs splitting, periodic, with h = dt = 1."""

    def rate(u: Array) -> Array:
        padded = np.concatenate((u[-3:], u, u[:3]))
        half_flux = 0.25 * padded**2
        spread = 0.5 * np.abs(u).max() * padded
        flux = weno5_faces((half_flux + spread)[:-1])
        flux += weno5_faces((half_flux - spread)[:0:-1])[::-1]
        change: Array = flux[:-1] - flux[1:]
        return change

    u: Array = 0.25 * np.sin(20 * np.pi * np.arange(n) / n)
    for _ in range(steps):
        stage = u + rate(u)
        stage = 0.75 * u + 0.25 * (stage + rate(stage))
        u = u / 3 + 2 / 3 * (stage + rate(stage))
    return u


BASELINES: dict[str, Callable[[], Array]] = {
    "rod-ftcs": lambda: np.array([rod_ftcs(10 * 2**k) for k in range(7)]),
    "rod-crank-nicolson": lambda: np.array([rod_crank_nicolson(10 * 2**k) for k in range(10)]),
    "poisson-2048": lambda: poisson(2048),
    "weno5": lambda: burgers_weno5(10_000, 400),
}


def main(name: str, answer_file: str) -> None:
    if name.startswith("poisson"):
        poisson(4)  # keeps the import out of the time
    start = time.perf_counter()
    answer = BASELINES[name]()
    print(time.perf_counter() - start)
    answer.tofile(answer_file)


if __name__ == "__main__":
    main(*sys.argv[1:])
