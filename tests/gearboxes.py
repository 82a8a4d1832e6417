"""Small REXS models of our own, built part by part."""

import json

import gearstiff


class Gearbox:
    def __init__(self):
        self.parts, self.links = {}, []
        self.casing = self.add("gear_casing")

    def add(self, kind, label=None, **attributes):
        self.parts[len(self.parts) + 1] = kind, label, attributes
        return len(self.parts)

    def link(self, kind, **roles):
        self.links.append((kind, roles))

    def set(self, part, **attributes):
        self.parts[part][2].update(attributes)

    def on(self, shaft, kind, **attributes):
        self.link("assembly", assembly=shaft, part=(part := self.add(kind, **attributes)))
        return part

    def load(self, shaft, torque=None, **attributes):
        stated = {} if torque is None else {"torque_around_u_axis": (torque, "N m")}
        return self.on(shaft, "external_load", **stated, **attributes)

    def gear(self, shaft, teeth, module=3, **more):
        """Its left and right flanks are the next two parts."""
        sizes = {"number_of_teeth": teeth, "normal_module": module, "face_width": (30, "mm")}
        kind = "ring_gear" if teeth < 0 else "cylindrical_gear"
        own = self.on(shaft, kind, **sizes | {"u_coordinate_on_shaft": 15} | more)
        flank = {"normal_pressure_angle": (20, "°"), "addendum_modification_coefficient": 0}
        left, right = (self.add("cylindrical_gear_flank", **flank) for _ in range(2))
        self.link("flank", gear=own, left=left, right=right)
        return own

    def modify(self, gear, kind, flanks=(1, 2), **attributes):
        for flank in flanks:
            self.link("reference", origin=gear + flank, referenced=self.add(kind, **attributes))

    def mesh(self, one, other, label=None, **attributes):
        stage = self.add("cylindrical_stage", label, **attributes)
        self.link("stage", stage=stage, gear_1=one, gear_2=other)
        return stage

    def join(self, kind, inner, outer, **attributes):
        self.link("side", assembly=self.add(kind, **attributes), inner_part=inner, outer_part=outer)

    def xml(self):
        return as_xml(self.parts, self.links)

    def json(self):
        return as_json(self.parts, self.links)


class Pair(Gearbox):
    """24/60 teeth of module 3."""

    def __init__(self, torque=100, **of_both):
        super().__init__()
        self.input, self.output = self.add("shaft", "input"), self.add("shaft", "output")
        self.pinion = self.gear(self.input, 24, **of_both)
        self.wheel = self.gear(self.output, 60, **of_both)
        self.stage = self.mesh(self.pinion, self.wheel)
        if torque:
            self.load(self.input, torque)


class Planetary(Gearbox):
    """24/21/-66 teeth, without a load."""

    def __init__(self, planets):
        super().__init__()
        self.sun, self.carrier, self.ring = (self.add("shaft", n) for n in ("sun", "arm", "ring"))
        sun, ring = self.gear(self.sun, 24), self.gear(self.ring, -66, tip_diameter=193)
        plate = self.on(self.carrier, "side_plate")
        for _ in range(planets):
            planet = self.gear(shaft := self.add("shaft"), 21)
            self.join("concept_bearing", plate, shaft)
            self.mesh(sun, planet)
            self.mesh(planet, ring)


def imported(folder, text, encoding="utf-8", **wishes):
    (folder / "box.rexs").write_text(text, encoding)
    return gearstiff.import_gears(
        folder / "box.rexs", folder / f"out{len(list(folder.iterdir()))}", **wishes
    )


def read(folder, box, **wishes):
    """Each case, and all the notes as one text."""
    result = imported(folder, box if isinstance(box, str) else box.xml(), **wishes)
    assert not result.refused
    notes = "\n".join(note for each in result.cases.values() for note in each)
    return *map(gearstiff.load_case, result.cases), notes


def with_unit(value):
    return value if isinstance(value, tuple) else (value, "none")


def as_json(parts, links):
    components = [
        {
            "id": i,
            "type": kind,
            "name": name,
            "attributes": [
                {"id": k, "unit": with_unit(v)[1], "floating_point": with_unit(v)[0]}
                for k, v in attributes.items()
            ],
        }
        for i, (kind, name, attributes) in parts.items()
    ]
    relations = [
        {"type": t, "refs": [{"role": r, "id": i} for r, i in refs.items()]} for t, refs in links
    ]
    return json.dumps({"model": {"components": components, "relations": relations}})


def as_xml(parts, links):
    lines = ['<model version="1.6"><relations>']
    for kind, refs in links:
        lines += [
            f'<relation type="{kind}">',
            *(f'<ref role="{r}" id="{i}"/>' for r, i in refs.items()),
        ]
        lines.append("</relation>")
    lines.append("</relations><components>")
    for number, (kind, name, attributes) in parts.items():
        lines.append(f'<component id="{number}" type="{kind}" name="{name or ""}">')
        for key, (value, unit) in ((k, with_unit(v)) for k, v in attributes.items()):
            if isinstance(value, list):
                value = "<array>" + "".join(f"<c>{each}</c>" for each in value) + "</array>"
            lines.append(f'<attribute id="{key}" unit="{unit}">{value}</attribute>')
        lines.append("</component>")
    return "\n".join([*lines, "</components></model>"])
