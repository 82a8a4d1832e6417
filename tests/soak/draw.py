"""A random case, by a walk through the schema."""

from functools import cache, partial

import numpy as np

from gearstiff.workflow.inputs.keys.schema import case_schema
from gearstiff.workflow.inputs.reading.sections import other_unit
from soak.design import Dice, PairDesign
from soak.rules import LEFT_OUT, ROUNDS, RULES, WHOLE

UNRULED_SHARE = 0.15  # of the cases get a key that has no rule
IN_INCHES_EVERY = 17


def definition(spec, schema):
    """The key's own definition, without its alternatives, or that of the items of its list."""
    spec = spec | spec.get("anyOf", [{}])[0]
    if "$ref" in (inner := spec.get("items", spec)):
        return schema["$defs"][inner["$ref"].rpartition("/")[2]] | {"listed": "items" in spec}
    return spec


def _own_keys(section, above):
    """Without the twins in inches. The two gears share their rules."""
    twins = {unit[0] for key in section["properties"] if (unit := other_unit(key))}
    for key, spec in section["properties"].items():
        path = f"{above}{key}".replace("pinion.", "gear.")
        if key not in twins and path not in LEFT_OUT:
            yield key, path, spec


def schema_keys(schema, section=None, above=""):
    for _, path, spec in _own_keys(section or schema, above):
        yield path
        if "properties" in (inner := definition(spec, schema)):
            yield from schema_keys(schema, inner, f"{path}.")


def _from_schema(spec, path, dice):
    if "properties" in spec:
        return [dice] if spec.get("listed") else WHOLE
    if "enum" in spec or spec.get("type") == "boolean":
        return dice.one_of(*spec.get("enum", (True, False)))
    low, high = spec.get("minimum", spec.get("exclusiveMinimum")), spec.get("maximum")
    if low is None or high is None:
        raise LookupError(f"the soak cannot draw {path}: give it a rule, or list it as left out")
    usual = spec.get("default") or min(max(0, low), high)
    value = usual + (dice.between(low, high) - usual) * dice.spread(1e-4, 0.03)
    return round(value) if spec.get("type") == "integer" else value


def _value(drawn, spec, path, design, schema, later):
    if drawn is WHOLE or isinstance(drawn, Dice):
        return _section(spec, f"{path}.", design if drawn is WHOLE else drawn, schema, later)
    if isinstance(drawn, list):
        return [_value(item, spec, path, design, schema, later) for item in drawn]
    return float(f"{drawn:.7g}") if isinstance(drawn, float) else drawn


def _section(section, above, design, schema, later):
    """`later` gathers the draws that are put off, in a list for each later release."""
    data = {}

    def draw(key, path, spec, later):
        drawn = None
        if path in RULES:
            drawn = RULES[path](design)
        elif key in section.get("required", ()) or design.chance(UNRULED_SHARE):
            drawn = _from_schema(spec, path, design)
        if drawn is not None:
            data[key] = _value(drawn, spec, path, design, schema, later)

    for key, path, spec in _in_order_of_rules(_own_keys(section, above)):
        rounds = list(zip(ROUNDS, later, strict=False))
        if (
            n := next((n for n, (rules, _) in enumerate(rounds) if path in rules), None)
        ) is not None:
            later[n].append(partial(draw, key, path, definition(spec, schema), later[:n]))
        else:
            draw(key, path, definition(spec, schema), later)
    return data


def _in_order_of_rules(keys):
    """So that a key added later leaves the draws before it alone."""
    order = list(RULES)
    return sorted(keys, key=lambda each: order.index(each[1]) if each[1] in order else len(order))


def _whole(section, above, design, schema):
    data = _section(section, above, design, schema, later := [[] for _ in ROUNDS])
    for put_off in reversed(later):
        for draw in put_off:
            draw()
    return data


def drawn_case(seed, schema=None):
    schema = schema or _schema()
    return _whole(schema, "", PairDesign(seed), schema)


def drawn_pair(design):
    return _whole(_schema(), "", design, _schema())


def drawn_gear(design):
    return _whole(_schema()["$defs"]["GearInput"], "gear.", design, _schema())


_schema = cache(case_schema)


def changed(data, change):
    """`change(key, value)` gives the new key and value of each number, in a list or alone."""
    result = {}
    for key, value in data.items():
        if isinstance(value, dict):
            result[key] = changed(value, change)
        elif isinstance(value, list) and all(isinstance(item, dict) for item in value):
            result[key] = [changed(item, change) for item in value]
        elif np.asarray(value).dtype.kind in "Ub":  # text or flags, in a list or alone
            result[key] = value
        elif isinstance(value, list):
            result[change(key, 1)[0]] = np.vectorize(lambda n, k=key: change(k, n)[1], [float])(
                value
            ).tolist()
        else:
            result.update([change(key, value)])
    return result


def as_written(seed, case):
    """Now and then in inches."""

    def in_inches(key, value):
        if not (twin := other_unit(key)):
            return key, value
        name, to_metric = twin
        return name, to_metric(value) if key == "module_mm" else value / to_metric(1)

    return case if seed % IN_INCHES_EVERY else changed(case, in_inches)
