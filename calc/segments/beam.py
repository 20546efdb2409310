"""One slice as a cantilever in rows, and its coupling to its neighbours. In N and mm.

A node between rows has a deflection w and a slope θ. Per mm of face, a row of thickness s stores

    in its own slice   ½·[E'·s³/12·(dθ/dy)² + κ·G·s·(dw/dy − θ)²]
    between slices     ½·[κ·G·s·(dw/dx − ψ)² + G·s³/12·(dθ/dx + dψ/dy)²]

with y up the tooth and x along the face. The row tilts by ψ, to whatever stores least: in a stubby
tooth that leaves shear between the slices, and in a slender one Saint-Venant's torsion, G·s³/3.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from calc.graph import Array
from calc.segments import face

KAPPA = 5 / 6


@dataclass(frozen=True)
class Beam:
    """A slice by its modes. Coupling divides each by 1 + (k·length)² under a load cos(k·x).

    For an even 1 N/mm across the centre line, `compliances` add up to the deflection at the load,
    `moments` to the bending moment in the critical section, and `shears` to the force on the foot.
    """

    lengths: Array
    compliances: Array
    moments: Array
    shears: Array

    @property
    def stiffness(self) -> float:
        """Of a slice alone, per mm of face: N/mm²."""
        return float(1 / self.compliances.sum())

    @property
    def coupling_length(self) -> float:
        """√(coupling stiffness / stiffness), for slices that keep the shape of an even load."""
        return float(np.sqrt(self.compliances @ self.lengths**2 * self.stiffness))

    def _kept(self, k: Array) -> Array:
        return 1 / (1 + (k[..., None] * self.lengths) ** 2)

    def root_gain(self, k: Array) -> Array:
        """The share of a wave in the load that reaches the root."""
        return self._kept(k) @ self.moments / self.moments.sum()

    def root_load(self, load: Array, b: Array | float) -> Array:
        """At each place, the even load that would stress the root as much. `b` broadcasts."""
        return face.filtered(load, self.root_gain(face.wave_numbers(b, load.shape[-1])))

    def deflection(self, load: Array, b: float, body: float = 0.0) -> Array:
        """`body` is the compliance of what the tooth stands on, to the force that reaches it."""
        kept = self._kept(face.wave_numbers(b, load.shape[-1]))
        return face.filtered(load, kept @ (self.compliances + body * self.shears))


def cantilever(
    y: Array, s: Array, load_at: float, section_at: float, E: float, poisson: float,
    rows: int, coupling: float = 1.0,
) -> Beam:  # fmt: skip
    """The slice whose thickness is `s` at the rising heights `y`, clamped at the first of them.

    `coupling` multiplies the stiffness between slices; 0 leaves them independent.
    """
    E_plane, G = E / (1 - poisson**2), E / (2 * (1 + poisson))
    loaded = int(np.clip(round(rows * (load_at - y[0]) / (y[-1] - y[0])), 2, rows - 1))
    nodes = np.interp(np.arange(rows + 1), [0, loaded, rows], [y[0], load_at, y[-1]])
    height, middle = np.diff(nodes), (nodes[1:] + nodes[:-1]) / 2
    area = np.interp(middle, y, s)
    inertia = area**3 / 12

    # These take the values at the top of each row to its mean and to its slope.
    top, bottom = np.eye(rows), np.eye(rows, k=-1)
    mid, rate, none = (top + bottom) / 2, (top - bottom) / height[:, None], 0 * top

    def energy(strain: list[Array], rigidity: Array) -> Array:
        matrix = np.hstack(strain)
        return matrix.T @ (matrix * (rigidity * height)[:, None])

    # The unknowns are w, then θ, then ψ.
    own = energy([none, rate], E_plane * inertia) + energy([rate, -mid], KAPPA * G * area)
    tilted = energy([mid, none, -mid], KAPPA * G * area) + energy([none, mid, rate], G * inertia)
    n = 2 * rows
    between = tilted[:n, :n] - tilted[:n, n:] @ np.linalg.solve(tilted[n:, n:], tilted[n:, :n])

    squares, modes = eigh(between, own)
    at_load = modes[loaded - 1]
    moments = (E_plane * inertia)[:, None] * (rate @ modes[rows:])
    section = face.hats(np.interp([section_at], middle, np.linspace(0, 1, rows)), rows)[0]
    lengths = np.sqrt(coupling * np.maximum(squares, 0))
    shears = KAPPA * G * area[0] * (np.r_[rate[0], -mid[0]] @ modes)
    return Beam(lengths, at_load**2, at_load * (section @ moments), at_load * shears)
