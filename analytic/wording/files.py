"""How a user's file was read, and what became of one that was in the way."""

FILES = {
    "guessed-encoding": (
        "a file is not UTF-8, and read as Windows-1252 it holds {sample!r}; if that is garbled, "
        "save it as UTF-8, or name a table's code page with `encoding:`"
    ),
    "depth-unit": (
        "a topography states {stated}, and by their size its depths are read in {unit}; to settle "
        "it, write 'depth ({unit})' in its corner"
    ),
    "deviation-sign": (
        "the deviation in {file} is read as a depth, so that a positive one is material removed; "
        "head the column Depth if that is right, or Excess if it counts the other way"
    ),
    "undefined-in-trace": "{missing} of a trace's {count} points left out, as marked undefined",
    "undefined-in-topography": (
        "{missing} of a topography's {count} points taken from their neighbours, as marked "
        "undefined"
    ),
    "length-unit": "lengths without a unit are read in {unit}, as {shown_by} shows",
    "nominal-size": "a value with a tolerance is read as its nominal size",
    "not-a-unit": "in the heading {heading}, {unit!r} is not taken for a unit",
    "height-unit": (
        "the {what} has no unit, and is read in {unit}: {typed:g} is then {modules:.3g} modules. "
        "If it is {typed:g} modules, head the column rack.{what}"
    ),
    "unequal-addenda": (
        "the addenda are {first:.3g} and {second:.3g} modules, and the teeth are solved as equally "
        "thick; if they were cut with shifts, give profile_shift, which would be {shift:.3g} and "
        "{other_shift:.3g}"
    ),
    "columns-as-gears": (
        "the columns {columns} are read as the pinion and the gear of one pair; to read them "
        "otherwise, head them with Pinion, Gear or Ring"
    ),
    "equal-gears": (
        "each row of the table is read as a pair of two equal gears; if a row is one gear, {mend}"
    ),
    "passed-over": "passed over, so that they do not enter the result: {headings}",
    "read-by-symbol": "read by their symbols, since the words are not known: {headings}",
    "held-member": "the {member} has no speed, and is taken to be held",
    "load-per-planet": (
        "the load is taken as that of one planet's mesh; to share it, give `planets`"
    ),
    "shared-by-planets": "the load is shared equally by {planets:g} planets",
    "outside-diameter": "the {gear}'s outside diameter is read as its {meant}",
    "assumed-ring-diameter": (
        "the ring has no outer diameter, so {diameter_mm:.5g} mm is assumed, which is a rim of "
        "about {modules} modules; give the real one, since the stiffness depends on it"
    ),
    "ring-shift-outwards": (
        "the ring's profile shift is counted outwards, as {evidence} shows, so its {stated:g} is "
        "our {value:g}"
    ),
    "ring-shift-inwards": (
        "the ring's profile shift of {value:g} is counted inwards, as in ISO 21771, which gives a "
        "centre distance of {inwards}; counted outwards it gives {outwards}. Give the centre "
        "distance, or negative teeth with ISO's sign"
    ),
    "stated-ratio": "{name} is {stated:.5g}, but the teeth give {value:.5g}; the teeth count",
    "stated-depth": (
        "{name} is {stated_mm:.5g} mm, but the inputs give {value_mm:.5g} mm; give the addendum "
        "and the dedendum, or the tip and root diameters"
    ),
    "stated-contact-ratio": (
        "{name} is stated as {stated:.4g}, and differs from the {value:.4g} that the inputs give; "
        "check the tips, the shifts and the centre distance"
    ),
    "loose-centres": (
        "the centre distance is {stated_mm:.6g} mm, and these teeth mesh without backlash at "
        "{tight_mm:.6g} mm; a profile shift may be missing"
    ),
    "loose-centres-or-helix": (
        "the centre distance is {stated_mm:.6g} mm, and these teeth mesh without backlash at "
        "{tight_mm:.6g} mm; a profile shift, or a helix of {helix_deg:.3g} degrees may be missing"
    ),
    "unusual-tip": (
        "the {gear}'s tip diameter is {stated_mm:.6g} mm, and its addendum and shift give "
        "{usual_mm:.6g} mm; the tip is used as stated, but a profile shift, a helix or a longer "
        "addendum may be missing"
    ),
    "assumed-steel": (
        "{name}, {material!r}, is taken as steel of 206 GPa, since no modulus is given"
    ),
    "unknown-material": (
        "{name}, {material!r}, is not known to us, and is solved as steel of 206 GPa; if it is no "
        "steel, the stiffness is wrong: give {mend}"
    ),
    "file-kept": "{path} held something other than a result of gearstiff, which is kept as {kept}",
    "edited-output": "{path} was edited; it is kept as {kept} and made anew",
    "missing-font": (
        "no installed font has the letters of {text!r}, so they are drawn as boxes; install one, "
        "such as Noto Sans CJK, or save the plot as SVG"
    ),
    "no-browser": "no browser was found; open that file yourself",
}
