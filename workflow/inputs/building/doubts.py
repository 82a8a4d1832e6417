"""What a case leaves to assumption, and values that more likely stem from a slip of the unit."""

from gearstiff.workflow.inputs.building.bodies import common_face, own_width_mm
from gearstiff.workflow.inputs.building.build import build
from gearstiff.workflow.inputs.building.defaults import with_fitting_defaults
from gearstiff.workflow.inputs.building.flanks import ASSUMED_RELIEF
from gearstiff.workflow.inputs.building.shapes import SOLID_BORE
from gearstiff.workflow.inputs.keys.case import Case, GearInput

TEETH_COMPLIANCE = 10  # of a usual mesh without its rings, times E b
# Under these, ISO 6336-3 raises the root stress by its rim thickness factor.
THICK_RIM, THICK_RING = 1.2, 3.5  # tooth depths; modules
SOFTEST_STEEL_GPA = 190
THIN_RIM_WARNING = (
    "a thin rim that can bend is softer and more stressed than this result, which errs on the "
    "unsafe side"
)


def case_doubts(case: Case, sees_bore: bool = True) -> list[str]:
    doubts = list(with_fitting_defaults(case).notes)
    if 0.1 < abs(case.helix_angle_deg) < 0.8:
        doubts.append(
            f"helix_angle_deg = {case.helix_angle_deg:g} is very small; is it in radians?"
        )
    if case.gear.teeth < 0 and case.gear.bore_diameter_mm:
        doubts.append("gear.bore_diameter_mm is passed over, since an internal gear has no bore")
    if (width := common_face(case).span_mm) < 0.3 * case.module_mm:
        doubts.append(f"face_width_mm = {width:g} is very narrow; is it in inches?")
    for side, (name, given) in enumerate((("pinion", case.pinion), ("gear", case.gear))):
        doubts += _of_body(case, side, name, given, sees_bore) + _of_flank(case, name, given)
        if sees_bore:
            doubts += _of_rim(case, side, name) + _of_shaft(case, side, name, given)
    return doubts


def _of_body(case: Case, side: int, name: str, given: GearInput, sees_bore: bool) -> list[str]:
    pair, doubts = build(case)[0], []
    gear, module = pair.gears[side], case.module_mm
    rim_mm = (gear.shape.root_radius - gear.shape.bore_radius) * module
    if given.web and given.web.rim_thickness_mm > rim_mm:
        doubts.append(
            f"{name}.web.rim_thickness_mm reaches past where the {name} is held, so there is no "
            "web; only iso and cai still count it"
        )
    if gear.is_solid and sees_bore:
        whole = TEETH_COMPLIANCE / pair.mean_modulus_MPa + pair.ring_compliance
        twists = [(share**-2 - 1) / (SOLID_BORE**-2 - 1) - 1 for share in (0.3, 0.7)]
        less, more = (100 * (whole / (whole + t * gear.ring_compliance) - 1) for t in twists)
        doubts.append(
            f"the {name} is solid, and is held at half its root diameter "
            f"({2 * gear.shape.bore_radius * module:.4g} mm); at 0.3 or 0.7 of it, its twist alone "
            f"would change the stiffness by about {less:+.0f} or {more:+.0f} %; give "
            f"{name}.shaft_diameter_mm"
        )
    return doubts


def _of_rim(case: Case, side: int, name: str) -> list[str]:
    gear = build(case)[0].gears[side]
    shape, is_ring = gear.shape, gear.shape.sign < 0
    rim, depth = shape.root_radius - shape.bore_radius, shape.tip_radius - shape.root_radius
    thick = THICK_RING if is_ring else THICK_RIM * depth
    if rim >= thick - 1e-9 or gear.shaft or gear.is_solid:
        return []
    mend = "" if is_ring else f"; if it sits on a shaft, give {name}.shaft"
    return [
        f"the {name}'s rim is only {rim:.2g} modules thick, and the rigid support at its "
        f"{'outside' if is_ring else 'bore'} carries it; {THIN_RIM_WARNING}{mend}"
    ]


def _of_shaft(case: Case, side: int, name: str, given: GearInput) -> list[str]:
    shaft, modulus = given.shaft, build(case)[0].gears[side].material.youngs_modulus_MPa / 1e3
    if not shaft or modulus >= SOFTEST_STEEL_GPA or shaft.material.youngs_modulus_GPa:
        return []
    if all(section.material.youngs_modulus_GPa for section in shaft.sections):
        return []
    return [
        f"the {name}'s shaft has no material, and so takes the {name}'s, of {modulus:g} GPa; for a "
        f"steel shaft, give {name}.shaft.material.youngs_modulus_GPa as 206"
    ]


def _of_flank(case: Case, name: str, given: GearInput) -> list[str]:
    doubts, sizes = [], {"lead_crowning_um": (given.lead_crowning_um, "millimetres")}
    for key in ("profile_crowning_um", "helix_slope_um", "profile_slope_um", "twist_um"):
        sizes[key] = abs(getattr(given, key)), "millimetres"
    half = own_width_mm(case, given) / 2
    for key in ("topography", "lead_deviation"):
        faces = getattr(given, key) and getattr(given, key).face_mm
        if faces and max(min(faces), -max(faces)) > -0.5 * half:
            doubts.append(
                f"{name}.{key}.face_mm runs from {min(faces):g} to {max(faces):g}, and the teeth "
                f"from {-half:g} to {half:g} mm; the depths are held beyond it, so check that it "
                "is measured from the mid face"
            )
    for key, relief in (("tip_relief", given.tip_relief), ("root_relief", given.root_relief)):
        if not relief:
            continue
        sizes[f"{key}.amount_um"] = relief.amount_um, "millimetres"
        sizes[f"{key}.length_mm"] = 5 * (relief.length_mm or 0), "metres"
        if relief.amount_um and relief.length_mm == 0:
            doubts.append(f"{name}.{key}.length_mm = 0, so there is no relief")
        if relief.amount_um and relief.length_mm is None and not relief.start_diameter_mm:
            doubts.append(
                f"{name}.{key} has no length, so {ASSUMED_RELIEF:g} base pitches are assumed, or "
                "the whole involute if that is less; give length_mm or start_diameter_mm"
            )
    return doubts + [
        f"{name}.{key} is very small; is it in {unit}?"
        for key, (size, unit) in sizes.items()
        if 0 < size < 0.05 * case.module_mm
    ]
