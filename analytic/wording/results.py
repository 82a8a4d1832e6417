"""What the solved results show of a pair."""

# These would hold whichever method had been used.
OF_THE_CASE = {
    "high-pressure": (
        "the Hertz pressure, {pressure_MPa:.0f} MPa, is over {limit_pct:g} % of Young's modulus: "
        "the flanks probably yield, and linear elasticity no longer holds"
    ),
    "large-deflection": (
        "the teeth deflect by {deflection_pct:.1f} % of the module, beyond the {limit_pct:g} % "
        "within which linear elasticity is trusted"
    ),
    "small-clearance": (
        "the tip clearance over the {gear} is only {clearance_mm:.3g} mm, or {modules:.3f} "
        "modules; if the drawing shortens the tip, give [{key}|the {gear}'s tip diameter], since "
        "the contact ratio and the stiffness depend on it"
    ),
    "fillet-overlap": (
        "the {mate}'s tip overlaps the {gear}'s fillet by {depth_um:.3g} {um}; contact there is "
        "left out, which matters most at a light load; {advice}, or shorten the tip"
    ),
    "add-relief": "add [tip_relief|a tip relief]",
    "deepen-relief": "deepen the relief",
    "tip-corner": (
        "a sharp tip corner carries load, up to {share_pct:.3g} % of it, and "
        "[peak_pressure_MPa|the flank pressure] leaves out the pressure on that edge; {advice}"
    ),
    "choose-relief": "add [tip_relief, which `gearstiff relief` chooses|a tip relief]",
    "relief-against-faults": "the relief is deep enough for sound teeth, but not for these faults",
    "shallow-relief": (
        "the given relief is too shallow, with {pinion_um:.3g} {um} at the pinion's tip and "
        "{gear_um:.3g} {um} at the gear's, where the teeth yield by about {deflection_um:.3g} "
        "{um}[; `gearstiff relief` chooses one|]"
    ),
    "short-relief": (
        "the given relief has {pinion_um:.3g} {um} at the pinion's tip and {gear_um:.3g} {um} at "
        "the gear's, but is too short, or the load too uneven, to keep contact off the edge[; "
        "`gearstiff relief` chooses one|]"
    ),
    "not-converged": (
        "the greatest [{result}|{what}] has not converged: it lies where a contact line ends or "
        "the load changes sharply, and may change by {change_pct:.0f} % or more on a finer mesh; "
        "check it [with the option refinement|on a finer mesh], or ease that place by grinding "
        "more off the flank there"
    ),
    "far-corners": (
        "tip corners touch over {pitches:g} base pitches beyond the path of contact, and no "
        "farther pair is watched, so the stiffness may be too low; check the load"
    ),
    "base-circle": (
        "the path of contact runs onto a base circle, where the involute has a cusp, so "
        "[peak_pressure_MPa|the flank pressure] is too low there; raise the smaller gear's "
        "[profile_shift|profile shift]"
    ),
    "sharp-root": (
        "the {gear}'s root is a sharp corner, where the stress has no finite value, so "
        "[{gear}_root_stress_MPa|its root stress] depends on the mesh; give its rack a "
        "[tip_radius|tip radius]"
    ),
    "bent-shaft": (
        "the {gear}'s shaft deflects by {deflection_mm:.3g} mm, which is over {limit:g} modules; "
        "the change in centre distance and position that this causes is left out, so check the "
        "shaft's sizes, its loads and its bearings' stiffness"
    ),
}

# Of the contact pattern, the relief, the force map, the vibration and studies.
COMMANDS = {
    "sound-pattern": (
        "the pattern is that of sound teeth: faults, pitch errors and runout are left out"
    ),
    "longest-relief": "the length is the longest that was searched; a longer one may do better",
    "corner-remains": "no relief was found that keeps the load off the tip corners",
    "relief-raises-error": "keeping the load off the tip corners raises the transmission error",
    "relief-held-by-stress": (
        "a longer or deeper relief would have less transmission error, but would raise the root "
        "stress by more than {rise_pct:g} % over the least that a relief leaves[; `gearstiff "
        "optimise` takes a limit of your own|]"
    ),
    "given-is-better": (
        "the case as given has a smaller transmission error than this choice, and no load on a tip "
        "corner"
    ),
    "no-backlash": (
        "the pair has no backlash, so its coast flanks touch as soon as its drive flanks part; "
        "give [backlash_um, thickness_allowance_mm or center_distance_mm|the backlash, the "
        "thickness allowance or the centre distance]"
    ),
    "backlash-used-up": (
        "the pitch errors or the runout may use up the backlash; real gears would jam there, and "
        "the map takes the backlash as zero instead"
    ),
    "map-between-seats": (
        "on shafts, the map's approach is that between the gears' two seats, as "
        "[transmission_error_um|the transmission error] is; the bending and twist of the shafts, "
        "and the compliance of the bearings, come on top of it"
    ),
    "rough-map": (
        "between its loads, the map departs from {method} by up to {error_pct:.2g} % of the force, "
        "since that does not rise smoothly here"
    ),
    "at-greatest-load": "at {times:g} times the load, {finding}",
    "beyond-map": (
        "the force passes {force_N:.5g} N, the last load of the map, beyond which the map goes on "
        "with its last slope"
    ),
    "coarse-table": (
        "the table stops at {count:,} values, and so is up to {error_pct:.2g} % off the map "
        "between them"
    ),
    "not-steady": (
        "at {speeds} rpm no steady state is reached, so the figures there are over a long stretch "
        "of a motion that does not repeat"
    ),
    "subharmonic": (
        "at {speeds} rpm the response is subharmonic: it repeats only after several periods of the "
        "mesh"
    ),
    "coast-contact": "at {speeds} rpm the teeth cross the backlash and strike their coast flanks",
    "speeds-beyond-map": "at {speeds} rpm {finding}",
    "at-torque": "at {torque_Nm:,.5g} N m, {finding}",
    "no-chart": "the results over torque are left out: {reason}",
    "no-sweep": "the vibration over speed is left out: {reason}",
    "low-sample-rate": (
        "a sample rate of {rate_Hz:.6g} Hz holds only {kept_pct:.0f} % of the RMS acceleration; "
        "the rest lies above {highest_Hz:.6g} Hz, and is filtered out"
    ),
    "leakage": (
        "this subharmonic repeats only after {repeat} revolutions, so over {revolutions} its lines "
        "leak into false sidebands; ask for a multiple of {repeat}"
    ),
    "long-work": "{work} will take roughly {time} of one core's time",
    "left-out-of-fit": "`extended` cannot follow these cases, and leaves them out: {cases}",
    "many-thin-rims": (
        "for {count} gears with a rigid support, a thin rim that can bend is softer and more "
        "stressed than this result, which errs on the unsafe side; the report and manifest.json "
        "name them"
    ),
    "many-tip-corners": (
        "in {count} cases a sharp tip corner carries load, and peak_pressure_MPa leaves out the "
        "pressure on that edge; the report and manifest.json name them"
    ),
}
