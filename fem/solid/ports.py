"""From the waves of one sector to the real motions and forces at a shaft's ports."""

from dataclasses import dataclass

import numpy as np

from gearstiff.analytic.arrays import Complexes
from gearstiff.fem.solid.support import Supported

# A wave's tangential part lags by a quarter (see `revolved`). These factors undo that, and make
# order 0 a clockwise twist and a thrust, and order 1 a translation and a slope, as x + i y.
PHASES = np.array([[-1j, 1], [1j, 1j]])


def phases(order: int, ports: int) -> Complexes:
    return np.resize(PHASES[order], ports)


@dataclass(frozen=True)
class Ports:
    """The compliances of one order's ports, in the frame of tooth 0."""

    between: Complexes
    by_loads: Complexes  # (port, load on the flank)
    moved: Complexes  # (spline, gauged unknown, port): a force f moves these by Re(moved f)

    @classmethod
    def of(
        cls, factor: Supported, work: Complexes, probes: Complexes, order: int, teeth: int
    ) -> "Ports":
        assert factor.on_shaft
        between, by_ports = factor.on_shaft.between_ports, factor.on_shaft.by_ports
        # The order 1 stands for its mirror image too.
        share, phase = (1 + order) / teeth, phases(order, len(between))
        by_forces = by_ports * (share * phase.conj())
        return cls(
            share * phase[:, None] * between * phase.conj(),
            (work @ by_forces).conj().T,
            probes.conj().T @ (factor.moved @ by_forces),
        )
