"""What a case leaves to assumption, and values that may stem from a slip of the unit."""

ASSUMPTIONS = {
    "helix-in-radians": (
        "[{key} = {value:g}|the helix angle of {value:g}°] is very small; is it in radians?"
    ),
    "width-in-inches": (
        "[{key} = {value:g}|the face width of {value:g} mm] is very narrow; is it in inches?"
    ),
    "small-modification": "[{key}|the {gear}'s {what}] is very small; is it in {unit}?",
    "ring-has-no-bore": (
        "[{key}|the gear's bore diameter] is passed over, since an internal gear has no bore"
    ),
    "no-web": (
        "[{key}|the {gear}'s rim thickness] reaches past where the {gear} is held, so there is no "
        "web; only iso and cai still count it"
    ),
    "solid-gear": (
        "the {gear} is solid, and is held at half its root diameter ({diameter_mm:.4g} mm); at 0.3 "
        "or 0.7 of it, its twist alone would change the stiffness by about {less_pct:+.0f} or "
        "{more_pct:+.0f} %; give [{key}|the {gear}'s shaft diameter]"
    ),
    "solid-hub": (
        "the {gear} is solid, and is held at half the diameter of its first ring "
        "({diameter_mm:.4g} mm), which may change the stiffness severalfold; give [{key}|the "
        "{gear}'s shaft diameter]"
    ),
    "thin-rim": (
        "the {gear}'s rim is only {modules:.2g} modules thick, and the rigid support at its bore "
        "carries it; a thin rim that can bend is softer and more stressed than this result, which "
        "errs on the unsafe side; if it sits on a shaft, give [{gear}.shaft|that shaft]"
    ),
    "thin-ring": (
        "the {gear}'s rim is only {modules:.2g} modules thick, and the rigid support at its "
        "outside carries it; a thin rim that can bend is softer and more stressed than this "
        "result, which errs on the unsafe side"
    ),
    "shaft-material": (
        "the {gear}'s shaft has no material, and so takes the {gear}'s, of {modulus_GPa:g} GPa; "
        "for a steel shaft, give [{key} as 206|its Young's modulus as 206 GPa]"
    ),
    "fixed-shaft-loads": (
        "the load varies, but the other loads on the {gear}'s shaft stay as they are stated; if "
        "they follow the torque, as another gear's do, give [{key}|the torque at which they are "
        "stated]"
    ),
    "trace-off-centre": (
        "[{key}|the {gear}'s {what}] runs from {first_mm:g} to {last_mm:g}, and the teeth from "
        "-{half_mm:g} to {half_mm:g} mm; the depths are held beyond it, so check that it is "
        "measured from the mid face"
    ),
    "relief-without-length": (
        "[{key} = 0|the {gear}'s {what} has a length of 0], so there is no relief"
    ),
    "assumed-relief-length": (
        "[{key}|the {gear}'s {what}] has no length, so {pitches:g} base pitches are assumed, or "
        "the whole involute if that is less; give [length_mm or start_diameter_mm|its length or "
        "the diameter at which it starts]"
    ),
    "assumed-dedendum": (
        "[{key}|the {gear}'s dedendum] is not given, and the usual {usual:g} does not suit these "
        "teeth, so {value:g} is assumed; give the real one, since the stiffness and the root "
        "stress depend on it"
    ),
    "assumed-tip-radius": (
        "[{key}|the {gear}'s rack tip radius] is not given, and the usual one would put the fillet "
        "in the way of the mate's tip, so {value:g} is assumed; give the real one, since the root "
        "stress depends on it"
    ),
    "assumed-inertia": (
        "[{key}|the {gear}'s inertia] is not given, so it is that of the {gear}'s own body at "
        "{density:g} [kg/m3|kg/m³]: {own:.4g} [kg m2|kg m²]. What turns with it adds to that, and "
        "lowers the resonance"
    ),
    "small-inertia": (
        "[{key} = {value:g}|the {gear}'s inertia of {value:g} kg m²] is far less than that of the "
        "{gear}'s own body, {own:.4g}; check its unit"
    ),
    "beyond-iso-1328": (
        "ISO 1328-1 covers only {low:g} to {high:g} for the {gear}'s {what}, so its tolerances are "
        "extrapolated"
    ),
    "undercut": "the {gear} is undercut",
    "thin-tip": "the {gear}'s tip is only {modules:.2f} modules thick",
    "short-involutes": (
        "the involutes end early: the contact ratio is {value:.3f}, not the nominal {nominal:.3f}"
    ),
}
