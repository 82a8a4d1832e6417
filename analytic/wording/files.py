"""How a user's file was read, and what became of one that was in the way."""

FILES = {
    "guessed-encoding": (
        "a file is not UTF-8, so it is read as Windows-1252, and then contains the text "
        "{sample!r}. If that text is garbled, save the file as UTF-8, or name the table's code "
        "page with `encoding:`"
    ),
    "depth-unit": (
        "a topography gives the unit {stated} without saying whether it applies to the depths. "
        "Judging by their size, the depths are read in {unit}. To confirm that, write 'depth "
        "({unit})' in the corner cell of the grid"
    ),
    "deviation-sign": (
        "the deviation in {file} is read as a depth, so a positive value means that material is "
        "removed. Name the column Depth if that is right, or Excess if a positive value means "
        "extra material"
    ),
    "undefined-in-trace": (
        "a measured trace has {missing} of its {count} points marked as undefined; those points "
        "are ignored"
    ),
    "undefined-in-topography": (
        "a measured topography has {missing} of its {count} points marked as undefined; those "
        "points are filled in from their neighbours"
    ),
    "length-unit": (
        "lengths without a unit are read in {unit}, because {shown_by} fits the module and the "
        "number of teeth in that unit"
    ),
    "nominal-size": (
        "a value with a tolerance is read as its nominal size, and the tolerance is ignored"
    ),
    "not-a-unit": (
        "in the heading {heading}, {unit!r} is read as part of the name, and not as a unit"
    ),
    "height-unit": (
        "the {what} has no unit, and is read in {unit}, so {typed:g} means {modules:.3g} modules. "
        "If you meant {typed:g} modules, name the column rack.{what}"
    ),
    "unequal-addenda": (
        "the addenda are {first:.3g} and {second:.3g} modules, but no profile shift is given, so "
        "the teeth of both gears are taken to be equally thick. If they were cut with profile "
        "shifts, give profile_shift, which would be {shift:.3g} and {other_shift:.3g}"
    ),
    "columns-as-gears": (
        "the columns {columns} are read as the pinion and the gear of one pair. If that is wrong, "
        "name the columns Pinion, Gear or Ring"
    ),
    "equal-gears": (
        "each row of the table is read as a pair of two equal gears; if a row is one gear, {mend}"
    ),
    "passed-over": (
        "these headings are ignored, so their values do not affect the result: {headings}"
    ),
    "read-by-symbol": (
        "some headings are read by their symbols alone, since their words are not recognised. "
        "Check these readings: {headings}"
    ),
    "held-member": "no speed is given for the {member}, so it is assumed to be stationary",
    "load-per-planet": (
        "the load is taken to act on a single planet. If several planets share it, give their "
        "number as `planets`"
    ),
    "shared-by-planets": "the load is shared equally by {planets:g} planets",
    "outside-diameter": "the {gear}'s outside diameter is read as its {meant}",
    "assumed-ring-diameter": (
        "the ring has no outer diameter, so {diameter_mm:.5g} mm is assumed, which makes its rim "
        "about {modules} modules thick. Give the actual diameter, since the stiffness depends on "
        "it"
    ),
    "ring-shift-outwards": (
        "judging by {evidence}, the ring's profile shift of {stated:g} is counted outwards. "
        "gearstiff counts it inwards, as ISO 21771 does, and so uses {value:g}"
    ),
    "ring-shift-inwards": (
        "the ring's profile shift of {value:g} is counted inwards, as in ISO 21771. The centre "
        "distance is then {inwards}, and would be {outwards} if the shift were counted outwards. "
        "To remove the doubt, give the centre distance, or give the ring a negative number of "
        "teeth and a shift with ISO's sign"
    ),
    "stated-ratio": (
        "{name} is {stated:.5g}, but the teeth give {value:.5g}. Check the numbers of teeth, since "
        "the calculation depends on them and not on the stated ratio"
    ),
    "stated-depth": (
        "{name} is {stated_mm:.5g} mm, but the inputs give {value_mm:.5g} mm; give the addendum "
        "and the dedendum, or the tip and root diameters"
    ),
    "stated-contact-ratio": (
        "{name} is stated as {stated:.4g}, but the inputs give {value:.4g}; check the tip "
        "diameters, the profile shifts and the centre distance"
    ),
    "loose-centres": (
        "the centre distance is {stated_mm:.6g} mm, but these teeth mesh without backlash at "
        "{tight_mm:.6g} mm; a profile shift may be missing"
    ),
    "loose-centres-or-helix": (
        "the centre distance is {stated_mm:.6g} mm, but these teeth mesh without backlash at "
        "{tight_mm:.6g} mm; a profile shift or a helix angle of {helix_deg:.3g} degrees may be "
        "missing"
    ),
    "unusual-tip": (
        "the {gear}'s tip diameter is {stated_mm:.6g} mm, but its addendum and profile shift give "
        "{usual_mm:.6g} mm. The stated diameter is used; check whether a profile shift, a helix "
        "angle or a longer addendum is missing"
    ),
    "assumed-steel": (
        "{name}, {material!r}, is taken as steel of 206 GPa, since no modulus is given"
    ),
    "unknown-material": (
        "{name}, {material!r}, is not recognised, so it is taken as steel of 206 GPa. If it is not "
        "steel, the stiffness is wrong; give {mend}"
    ),
    "file-kept": (
        "{path} held something other than a result of gearstiff, so the old file is kept as {kept}"
    ),
    "edited-output": (
        "{path} was edited, so the edited file is kept as {kept}, and a new one is written"
    ),
    "missing-font": (
        "no installed font has the letters of {text!r}, so they are drawn as boxes; install one, "
        "such as Noto Sans CJK, or save the plot as SVG"
    ),
    "no-browser": "no browser was found; open that file yourself",
    "no-browser-for-app": "no browser was found; open that address yourself",
}
