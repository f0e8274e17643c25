"""grad p - nu*laplace (u, v) = (f1, f2) and div (u, v) = f3 on the unit square, with given walls.

u stands on the vertical faces of the cells, v on the horizontal ones, and p at the centres.
Usage: stokes.py N NU
"""
import sys

import mms  # the sources and the wall values, which the case generates
import numpy as np
from scipy import sparse
from scipy.io import netcdf_file
from scipy.sparse.linalg import spsolve

n, nu = int(sys.argv[1]), float(sys.argv[2])
h = 1 / n
faces, centres = np.arange(1, n) * h, (np.arange(n) + 0.5) * h

# Along one axis: the difference from the centres to the inner faces, and minus the second
# difference on each. A ghost value beyond a wall is on the parabola through the wall's value and
# the next two: (8*wall - 6*first + second)/3.
slope = sparse.diags([-1, 1], [0, 1], (n - 1, n)) / h
on_faces = slope @ slope.T
on_centres = (slope.T @ slope).tolil()
on_centres[0, :2] = on_centres[-1, :-3:-1] = np.array([4, -4 / 3]) / h**2
grad_x, grad_y = sparse.kron(slope, sparse.eye(n)), sparse.kron(sparse.eye(n), slope)

fu = mms.source_1(faces[:, None], centres)
fv = mms.source_2(centres[:, None], faces)
divergence = mms.source_3(centres[:, None], centres)
for end, wall, outward in (0, 0, -1), (-1, 1, 1):
    u_through, v_through = mms.boundary_u(wall, centres), mms.boundary_v(centres, wall)
    fu[end, :] += nu * u_through / h**2
    fv[:, end] += nu * v_through / h**2
    fu[:, end] += 8 / 3 * nu * mms.boundary_u(faces, wall) / h**2
    fv[end, :] += 8 / 3 * nu * mms.boundary_v(wall, faces) / h**2
    divergence[end, :] -= outward * u_through / h
    divergence[:, end] -= outward * v_through / h

# The pressure is free to within a constant, so the sum of the divergence must be 0.
divergence -= divergence.mean()
pin = sparse.diags([1] + [0] * (n * n - 1))
matrix = sparse.bmat([[nu * sparse.kronsum(on_centres, on_faces), None, grad_x],
                      [None, nu * sparse.kronsum(on_faces, on_centres), grad_y],
                      [-grad_x.T, -grad_y.T, pin]], format="csc")
right = np.concatenate([fu.ravel(), fv.ravel(), divergence.ravel()])
u, v, p = np.split(spsolve(matrix, right), [fu.size, fu.size + fv.size])

with netcdf_file("flow.nc", "w") as file:
    for name, points in ("xu", faces), ("yv", faces), ("xc", centres), ("yc", centres):
        file.createDimension(name, points.size)
        file.createVariable(name, "d", [name])[:] = points
    file.createVariable("u", "d", ["xu", "yc"])[:] = u.reshape(fu.shape)
    file.createVariable("v", "d", ["xc", "yv"])[:] = v.reshape(fv.shape)
    file.createVariable("p", "d", ["xc", "yc"])[:] = p.reshape(n, n)
