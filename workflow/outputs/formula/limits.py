"""The extended formula's range, in words."""

from collections.abc import Iterator

from gearstiff.workflow.outputs.formula.description import Fit

LIMITS = {
    "spur": {
        "teeth": "Teeth of an external gear",
        "pressure_angle_deg": "Pressure angle, in degrees",
        "profile_shift": "Profile shift of an external gear",
        "root_to_bore": "Root diameter over bore diameter",
        "rack_tip_radius": "Tip radius of the rack",
        "relative_load": "Load F / (E b m)",
        "gear_ratio": "Ratio of an external pair",
        "modulus_ratio": "Ratio of the moduli",
    },
    "rings": {
        "addendum": "Addendum of an external gear",
        "clearance": "Dedendum minus the mate's addendum",
        "centres_opened": "Centre distance above that without backlash",
        "ring_teeth": "Teeth of a ring",
        "teeth_apart": "Teeth of a ring minus the pinion's",
        "ring_shift": "Profile shift of a ring",
        "rim": "Rim thickness of a ring",
        "ring_addendum": "Addendum of a ring",
        "ring_clearance": "The pinion's dedendum minus a ring's addendum",
    },
    "helical": {
        "helix_angle_deg": "Helix angle, in degrees",
        "face_width": "Face width of a helical pair",
        "helix_gap": "Gap between two helices",
    },
}
HEADER = ("Input, with lengths in modules", "From", "To")


def limits(fit: Fit, level: str = "helical") -> Iterator[list[str]]:
    """Those of this level, and of the ones before it."""
    levels = list(LIMITS.values())[: list(LIMITS).index(level) + 1]
    for name, words in (each for own in levels for each in own.items()):
        if name in fit["ranges"]:
            yield [
                words,
                *(f"{limit:.6f}".rstrip("0").rstrip(".") for limit in fit["ranges"][name]),
            ]
