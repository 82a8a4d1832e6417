"""The place of a mesh in a planetary stage."""

import numpy as np

from gearstiff.workflow.importing.mesh import OnACarrier
from gearstiff.workflow.importing.rexs.loads import StageLoad
from gearstiff.workflow.importing.rexs.model import Component
from gearstiff.workflow.importing.rexs.places import frame_of
from gearstiff.workflow.importing.rexs.train import Stage, Train


def on_a_carrier(
    train: Train, stage: Stage, parts: list[Component], load: StageLoad
) -> OnACarrier | None:
    """`parts` are its pinion and its gear."""
    planets = [part for part in parts if train.bodies[part] in train.planets]
    if stage not in train.carriers or len(planets) != 1:
        return None
    planet, carrier = planets[0], train.carriers[stage]
    mate = parts[1 - parts.index(planet)]
    return OnACarrier(
        carrier,
        planet,
        mate,
        "pinion" if planet is parts[0] else "gear",
        (_angle_deg(train, planet, mate, load),),
        _fixed(train, mate, carrier, load),
    )


def _angle_deg(train: Train, planet: Component, sun: Component, load: StageLoad) -> float | None:
    """About the sun's axis, against the torque that the mesh puts on the sun."""
    own, centre = frame_of(train.model, planet), frame_of(train.model, sun)
    if not (own and centre):
        return None
    v, w = centre.axes[1:] @ (own.origin - centre.origin)
    angle = float(np.degrees(np.arctan2(w, v)))
    return (-angle if load.torques_Nm.get(sun, 0) > 0 else angle) if v or w else None


def _fixed(train: Train, mate: Component, carrier: Component, load: StageLoad) -> str | None:
    if carrier is train.casing or carrier in load.still:
        return "carrier"
    if train.bodies[mate] is train.casing or train.bodies[mate] in load.still:
        return "ring" if mate.is_ring else "sun"
    return None
