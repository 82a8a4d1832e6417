"""The ledger of a REXS mesh: each attribute and relation that was not read is accounted for."""

from gearstiff.workflow.importing.ledger import in_lines, is_listed, unexplained
from gearstiff.workflow.importing.mesh import Mesh
from gearstiff.workflow.importing.rexs.gears import Gear
from gearstiff.workflow.importing.rexs.model import Component, Model
from gearstiff.workflow.importing.rexs.modifications import READ
from gearstiff.workflow.importing.rexs.places import place_along


def report_leftovers(
    model: Model, mesh: Mesh, of_stage: list[Component], gears: list[Gear]
) -> None:
    owners = dict.fromkeys(of_stage, "the stage")
    for gear in gears:
        owners |= dict.fromkeys(_read_of(gear), f"the {gear.name}")
    # The idle flank was compared with the loaded one, and is not gone through again.
    idle = {part for gear in gears for flank in gear.flanks[1:] for part in _around(model, flank)}
    for part, owner in owners.items():
        left = [
            each
            for each in part.unread()
            if unexplained("rexs", *each) and not _is_tools_own(part, each[0])
        ]
        label = owner if part.kind.endswith(("_gear", "_stage")) else f"{owner}'s {part.kind}"
        for line in in_lines(f"these values of {label}", left):
            mesh.left(line)
        if not part.kind.endswith(("material", "_tool")):
            _report_relations(model, mesh, part, owner, {*owners, *idle})


def report_shaft(model: Model, mesh: Mesh, shaft: Component, owner: str) -> None:
    """All that lies on it or holds it, but for its sections, bearings, gears and loads."""
    sections = model.linked(shaft, "shaft_section")
    parts = [
        part for each in (shaft, *sections) for part in model.related(each, "assembly", "part")
    ]
    for part in [*parts, *model.related(shaft, "origin", "referenced")]:
        if part.kind == "additional_mass":
            sizes = [
                (k, v) for k, (v, _) in part.attributes.items() if k.startswith(("mass", "moment"))
            ]
            label = f"the weight and the inertia of {part.name} on {owner}"
            mesh.left(next(iter(in_lines(label, sizes)), label))
        elif not is_listed("rexs", "on a shaft", part.kind):
            _report_component(mesh, part, owner)
    for part in sections:
        left = [each for each in part.unread() if unexplained("rexs", *each)]
        for line in in_lines(f"these values of {owner}'s {part.name}", left):
            mesh.left(line)
    for relation in model.relations_of(shaft):
        joint = relation.roles.get("assembly")
        if relation.kind not in ("side", "connection", "coupling") or not joint:
            continue
        for other in (each for each in relation.roles.values() if each not in (shaft, joint)):
            if "bearing" in joint.kind and place_along(model, joint, shaft) is None:
                mesh.left(f"{joint.name}, which the file does not place on {owner}")
            elif "bearing" not in joint.kind and not other.kind.endswith("_gear"):
                mesh.left(f"the connection {joint.name} between {owner} and {other.name}")


def _read_of(gear: Gear) -> list[Component]:
    steps = [part for step in gear.steps for part in step if part]
    modifications = [m for flank in gear.flanks[:1] for m in gear.modifications(flank)]
    return [
        gear.part,
        *gear.flanks[:1],
        *steps,
        *gear.model.linked(gear.part, "material")[:1],
        *gear.model.linked(gear.part, "gear_body")[:1],
        *(part for part in modifications if part.kind in READ),
    ]


def _around(model: Model, flank: Component) -> list[Component]:
    """With whatever belongs to it, and not to the loaded flank as well."""
    parts = [part for relation in model.relations_of(flank) for part in relation.roles.values()]
    return [part for part in parts if len(model.related(part, "referenced", "origin")) < 2]


def _is_tools_own(part: Component, attribute: str) -> bool:
    return part.kind.endswith("_tool") and is_listed("rexs", "of a tool alone", attribute)


def _report_relations(
    model: Model, mesh: Mesh, part: Component, owner: str, known: set[Component]
) -> None:
    for relation in model.relations_of(part):
        others = [other for other in relation.roles.values() if other not in known]
        if not is_listed("rexs", "relations", relation.kind):
            mesh.left(f"{owner}'s relation {relation.kind}")
        elif relation.kind not in ("stage", "stage_gear_data", "flank") and part.kind not in READ:
            for other in others:
                _report_component(mesh, other, owner)


def _report_component(mesh: Mesh, part: Component, owner: str) -> None:
    if not is_listed("rexs", "components", part.kind):
        sizes = [(k, v) for k, (v, _) in part.attributes.items() if unexplained("rexs", k, v)]
        label = f"{owner}'s {part.kind}"
        mesh.left(next(iter(in_lines(label, sizes)), f"{label}, {part.name}"))
