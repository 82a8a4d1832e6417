"""What a method leaves out, and where a pair lies outside the range that it was made for."""

METHOD_LIMITS = {
    "outside-range": "{quantity} = {value:.4g} is outside the method's range ({allowed})",
    "unconfirmed": (
        "the method's constants are unconfirmed, since we could not check their original"
    ),
    "ignores-shafts": (
        "the method ignores the shafts and their bearings, and holds each gear rigid at its seat; "
        "[fem-3d|the solid model] does not"
    ),
    "ignores-body": (
        "the stiffness takes the gears as discs, and ignores their web, hub and any face beyond "
        "the contact; [fem-3d|the solid model] does not"
    ),
    "ignores-most-of-body": (
        "the stiffness takes the gears as discs, and ignores all of their body but a web's width "
        "and the rim's thickness; [fem-3d|the solid model] does not"
    ),
    "ignores-modifications": (
        "the method cannot express tip relief, crowning or mismatch, and ignores them"
    ),
    "shifts-reversed": (
        "the smaller gear has the smaller [profile_shift|profile shift], which is outside the "
        "method's range"
    ),
    "nearest-angle": (
        "[{key}|the pressure angle] = {value:.4g} has no Calpha of its own (known: {known}); it is "
        "taken from the nearest"
    ),
    "other-rack": (
        "the addenda, {addenda}[ (rack.addendum or tip_diameter_mm)|], and [rack.dedendum|the "
        "dedenda], {dedenda}, are outside the method's range (1 and 1.25); it is 2 to 3 % too "
        "stiff for each 0.1 modules by which either is greater, and too soft where they are less; "
        "use extended or fem"
    ),
    "plane-stress": "[plane = stress|plane stress] is outside the method's range (plane strain)",
    "lead-outside-range": (
        "crowning, end relief and mismatch are outside the method's range: its slices pass no load "
        "along the face, so it overrates them; use [fem-3d|the solid model]"
    ),
    "ring-foundation": (
        "Sainsot's foundation is for external gears; the internal gear takes that of an external "
        "one with the same root angle, and a root / bore diameter of its own outer / root diameter"
    ),
    "fillet-of-a-rack": "without a cutter, the fillet is taken as that of a rack",
    "long-beam": "the {gear}'s base circle lies under its root, so the beam is too long",
    "uncoupled-slices": (
        "uncoupled slices miss that the axial force bends the gears as plates and that a tooth "
        "carries load along its length; the mean stiffness is often 30 % too high and on narrow "
        "gears several times, and the peak-to-peak transmission error is worse; use [fem-3d, or "
        "the options source=fem and coupling=fitted|the solid model]"
    ),
    "coupling-for-external": (
        "the coupling is fitted to external pairs; use [fem-3d|the solid model]"
    ),
    "coupling-for-discs": (
        "the coupling is fitted to single helical discs of one width, and this pair's bodies bend "
        "otherwise; use [fem-3d|the solid model]"
    ),
    "coupling-for-strain": "the coupling is fitted for [plane = strain|plane strain]",
    "uneven-body": (
        "the plane model counts each ring of the body by its width, but not how a web, an offset "
        "or an overhang shifts the load across the face; [fem-3d|the solid model] does"
    ),
    "few-cells": (
        "at some positions the contact covers only a few of its cells, so [peak_pressure_MPa|the "
        "flank pressure] and the tangent stiffness are less accurate there; [raise the option "
        "refinement|a finer mesh would resolve it]"
    ),
    "thin-plate": (
        "a gear is so narrow for its helix and diameter that it bends as a thin plate, and the "
        "stiffness may be a few per cent too high; check it [with the option refinement|on a finer "
        "mesh]"
    ),
    "plane-in-a-solid": (
        "[plane = stress|plane stress] has no effect: a solid needs no such assumption"
    ),
    "no-line-loads": (
        "the load along the contact lines would take over {limit:,} values, and is left out; ask "
        "for fewer positions to get it"
    ),
    "narrow-fault": (
        "a spall or a break is under three slices wide, and a slice lies wholly in or out of it; "
        "[raise the option refinement or slices|a finer model would resolve it]"
    ),
    "knock": (
        "at some positions the faults leave no pair on the path of contact; the pinion runs ahead "
        "until a tip corner catches, which is a knock that no static model describes"
    ),
}
