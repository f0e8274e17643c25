"""-(u_xx + u_yy) = f on the unit square, with u = g on its edge.

Usage: poisson.py N DEGREE
"""
import sys

import dolfin as df
import mms  # source and boundary, which the case generates

n, degree = int(sys.argv[1]), int(sys.argv[2])
space = df.FunctionSpace(df.UnitSquareMesh(n, n), "Lagrange", degree)
f, g, u = df.Function(space), df.Function(space), df.Function(space)
x, y = space.tabulate_dof_coordinates().T
f.vector()[:] = mms.source(x, y)
g.vector()[:] = mms.boundary(x, y)

trial, test = df.TrialFunction(space), df.TestFunction(space)
df.solve(df.dot(df.grad(trial), df.grad(test)) * df.dx == f * test * df.dx, u,
         df.DirichletBC(space, g, df.DomainBoundary()))

# Unlike write(), this keeps the values on the edges of quadratic elements.
with df.XDMFFile("u.xdmf") as file:
    file.write_checkpoint(u, "u")
