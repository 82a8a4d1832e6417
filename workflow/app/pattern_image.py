"""The contact pattern as a picture, which a browser draws far faster than its many cells."""

from base64 import b64encode
from dataclasses import dataclass
from io import BytesIO

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.contact.pattern import FlankPattern, Pattern

COLOURS = ("#ffffcc", "#fed976", "#fd8d3c", "#e31a1c", "#800026")  # from 0 to the maximum
BARE = (233, 236, 239)
PIXELS = 160


@dataclass(frozen=True)
class PatternImage:
    """It spans the face, and the tooth from its root at the bottom to its tip."""

    address: str
    half_width_mm: float
    root_diameter_mm: float
    tip_diameter_mm: float
    peak: tuple[float, float, float]  # face in mm, diameter in mm, pressure in MPa


def _nearest(places: Floats, low: float, high: float) -> tuple[Floats, Integers]:
    """The pixels' middles, and the index of the nearest place to each."""
    middles = low + (high - low) * (np.arange(PIXELS) + 0.5) / PIXELS
    return middles, abs(middles[:, None] - places).argmin(1)


def _image(flank: FlankPattern) -> PatternImage:
    from PIL import Image, ImageColor  # only the worker needs it

    half, pressure = flank.face_width_mm / 2, flank.pressure_MPa
    faces, columns = _nearest(flank.face_mm, -half, half)
    diameters, rows = _nearest(flank.diameter_mm, flank.tip_diameter_mm, flank.root_diameter_mm)
    on_flank = (flank.diameter_mm.min() <= diameters) & (diameters <= flank.diameter_mm.max())
    shown = pressure[np.ix_(rows, columns)] * np.outer(on_flank, abs(faces) >= flank.gap_mm / 2)
    stops, levels = np.linspace(0, 1, len(COLOURS)), np.linspace(0, 1, 255)
    palette = [
        np.interp(levels, stops, each) for each in np.array([*map(ImageColor.getrgb, COLOURS)]).T
    ]
    picture = Image.fromarray(
        np.ceil(255 * shown / (pressure.max() or 1)).clip(0, 255).astype("u1")
    )
    picture.putpalette(np.vstack([BARE, np.transpose(palette)]).astype("u1").tobytes())
    picture.save(file := BytesIO(), "png")
    row, column = np.unravel_index(pressure.argmax(), pressure.shape)
    return PatternImage(
        "data:image/png;base64," + b64encode(file.getvalue()).decode(),
        half,
        flank.root_diameter_mm,
        flank.tip_diameter_mm,
        (float(flank.face_mm[column]), float(flank.diameter_mm[row]), float(pressure.max())),
    )


def pattern_images(pattern: Pattern) -> dict[str, PatternImage]:
    return {name: _image(flank) for name, flank in pattern.maps.items()}
