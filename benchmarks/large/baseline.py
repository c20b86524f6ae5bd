"""Bratu's problem on a line, by pseudo-arclength continuation with SciPy's splu and eigs.

The Jacobian is written by hand, the bordered systems are solved by block elimination with one
factorisation, and the steps are as long as Continuation's.
"""
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import brentq
from scipy.sparse.linalg import eigs, splu

Vector = NDArray[np.float64]

STEP, TOLERANCE, MOST_ITERATIONS, EIGENVALUES = 0.16, 1e-8, 10, 6


class Bratu:
    """A point is the states and then the parameter."""

    def __init__(self, n: int) -> None:
        self.laplacian = sparse.diags([1.0, -2.0, 1.0], [-1, 0, 1], (n, n), "csc") * (n + 1) ** 2
        self.weights = np.append(np.full(n, 1 / n), 1)

    def jacobian(self, z: Vector) -> sparse.csc_matrix:
        return self.laplacian + sparse.diags(z[-1] * np.exp(z[:-1]), format="csc")

    def step(self, start: Vector, tangent: Vector, length: float) -> tuple[Vector, Vector]:
        """The next point and its tangent."""
        z, border = start + length * tangent, self.weights * tangent
        for _ in range(MOST_ITERATIONS):
            source, factors = np.exp(z[:-1]), splu(self.jacobian(z), permc_spec="NATURAL")
            direction = np.append(-factors.solve(source), 1)
            direction /= border @ direction
            change = np.append(-factors.solve(self.laplacian @ z[:-1] + z[-1] * source), 0)
            change -= (border @ change) * direction
            z += change
            if np.sqrt(self.weights @ change**2) < TOLERANCE:
                break
        return z, direction / np.sqrt(self.weights @ direction**2)

    def unstable(self, z: Vector) -> int:
        shift = 1.1 * z[-1] * np.exp(z[:-1].max()) + 1
        values = eigs(self.jacobian(z), EIGENVALUES, sigma=shift, tol=1e-10, return_eigenvectors=False)
        return int((values.real > 0).sum())


def folds(n: int, height: float) -> tuple[list[float], int]:
    """The folds until the profile has this height, and the number of steps."""
    problem, found, steps, before = Bratu(n), [], 0, 0
    z, tangent = problem.step(np.zeros(n + 1), np.append(np.zeros(n), 1), 0)
    while z[:-1].max() < height:
        following = problem.step(z, tangent, STEP)
        now = problem.unstable(following[0])
        if now != before:
            length = brentq(lambda s: problem.step(z, tangent, s)[1][-1], 0, STEP, xtol=1e-7)
            found.append(float(problem.step(z, tangent, length)[0][-1]))
        (z, tangent), before, steps = following, now, steps + 1
    return found, steps
