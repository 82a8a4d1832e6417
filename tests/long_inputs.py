"""Long texts that nearly match each of the readers' patterns, wherever a file holds text."""

from pathlib import Path

import gearstiff

# Each is a head, a piece to repeat, and a tail that spoils the match.
TEXTS = {
    "digits": ("", "1", "x"),
    "decimals": ("1.", "1", "x!"),
    "thousands": ("1", ",111", "x"),
    "spaced digits": ("1", " 1", "!"),
    "points": ("", ".", "x"),
    "spaces": ("a", " ", "!"),
    "letters": ("", "a", "!"),
    "words": ("", "gear ", "!"),
    "brackets": ("b", "(", "!"),
    "minutes": ("15°", "3", "x"),
    "tolerances": ("3", "+0.1", "x!"),
    "capitals": ("#", "A", "a"),
    "steel grades": ("18", "Cr", "?"),
    "dotted keys": ("", "gear.", "!"),
    "quotes": ("", "'", "x"),
    "foreign": ("", "é", "x"),
    "nines": ("", "9", "x"),
    "units": ("depth", " in mm", "("),
    "symbols": ("Breedte", " b,", "["),
}
PAIR = "module_mm: 2\nface_width_mm: 9\ngear: {teeth: 40}\n"
HEADER = "m,b,z1,z2"
REXS = (
    '<model><relations><relation type="stage"><ref id="1" role="stage"/><ref id="2" role="gear_1"/>'
    '<ref id="2" role="gear_2"/></relation></relations><components><component id="1" type="stage"/>'
    '<component id="2" type="gear">{}</component></components></model>'
)
PLACES = {
    "cell": ("csv", HEADER + '\n2,"{}",20,40\n'),
    "angle": ("csv", HEADER + ',beta\n2,9,20,40,"{}"\n'),
    "heading": ("csv", HEADER + ',"{}"\n2,9,20,x,5\n'),
    "title": ("csv", '"{}"\n' + HEADER + "\n2,9,20,x\n"),
    "material": ("csv", HEADER + ',material\n2,9,20,x,"{}"\n'),
    "data sheet": ("csv", ',Pinion,Gear\nTeeth,20,40\n"{0}",3,"{0}"\n'),
    "symbol": ("csv", ',,Pinion,Gear\nTeeth,z,20,40\nModule,m,2,2\n"{0}","{0}",3,x\n'),
    "trace": ("profile_deviation", '"{0}"\ndiameter,"depth {0}"\n40,"{0}"\n'),
    "grid": ("topography", '"{0}"\n"{0}",-4,4\n40,"{0}",1\n42,0,x\n'),
    "value": ("yaml", PAIR + 'pinion: {{teeth: "{}"}}\n'),
    "key": ("yaml", PAIR + 'pinion:\n  ? "{}"\n  : 3\n'),
    "rexs value": ("rexs", REXS.format('<attribute id="number_of_teeth">{}</attribute>')),
    "rexs unit": ("rexs", REXS.format('<attribute id="rotational_speed" unit="{}">1</attribute>')),
    "kisssoft value": ("Z12", "MODULE=Z070;\nZS.Geo.mn={};\n"),
    "kisssoft key": ("Z12", "MODULE=Z070;\nZS.Geo.mn=2;\n{}=1;\n"),
}


def written(folder, place, text, length):
    (head, piece, tail), (suffix, form) = TEXTS[text], PLACES[place]
    form = form.replace("{teeth: 40}", "{{teeth: 40}}")
    is_measured = suffix in ("profile_deviation", "topography")
    path = Path(folder) / f"long.{'csv' if is_measured else suffix}"
    path.write_text(form.format(head + piece * (length // len(piece)) + tail), "utf-8")
    if is_measured:
        path = path.with_suffix(".yaml")
        path.write_text(PAIR + f"force_N: 900\npinion: {{teeth: 20, {suffix}: long.csv}}\n")
    return path


def refusal(path):
    read = gearstiff.load_case if path.suffix in (".csv", ".yaml") else gearstiff.import_gears
    try:
        read(path)
    except gearstiff.InputError as error:
        return str(error)
    return None
