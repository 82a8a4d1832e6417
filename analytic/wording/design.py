"""What the optimiser and the tolerances have to say."""

RESULT_WORDS = {
    "peak_to_peak_um": "peak-to-peak transmission error",
    "first_harmonic_um": "transmission error's first harmonic",
    "peak_pressure_MPa": "flank pressure",
    "pinion_root_stress_MPa": "pinion's root stress",
    "gear_root_stress_MPa": "gear's root stress",
    "root_stress_MPa": "root stress",
    "face_load_factor": "face load factor",
    "tip_corner_load_share": "share of the load on a tip corner",
}


def figure(result: str, value: float) -> str:
    """With the digits that this result deserves."""
    if result.endswith("MPa") and value >= 100:
        return f"{value:.0f}"
    if result.endswith("share"):
        return f"{value:.4f}".rstrip("0").rstrip(".")
    return f"{value:.3f}" if result.endswith("factor") else f"{value:#.3g}".rstrip(".")


def unit(result: str, um: str = "um") -> str:
    return {"um": um, "MPa": "MPa"}.get(result.rpartition("_")[2], "")


def sized(result: str, value: float, um: str = "um") -> str:
    return f"{figure(result, value)} {unit(result, um)}".strip()


def variable_words(key: str) -> str:
    """As in "pinion's tip relief length on the coast flank"."""
    parts = key.removesuffix("_um").removesuffix("_mm").split(".")
    owner = f"{parts.pop(0)}'s " if parts[0] in ("pinion", "gear") else ""
    words = " ".join(part for part in parts if part != "coast").replace("_", " ")
    return owner + words + " on the coast flank" * ("coast" in parts)


def listed(words: list[str]) -> str:
    if len(words) > 7:
        return f"{', '.join(words[:4])} and {len(words) - 4} more"
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


DESIGN = {
    "value": "{figure}",
    "value-in-um": "{figure} {um}",
    "value-in-MPa": "{figure} MPa",
    "sound-design": (
        "the results are those of sound teeth: the case's faults, pitch errors and runout are left "
        "out"
    ),
    "assumed-limits": (
        "the case states no limits, so the share of the load on a tip corner is held to "
        "{tip_corner_load_share:g}, and the flank pressure and the root stress to "
        "{peak_pressure_MPa:g} and {root_stress_MPa:g} MPa, which is 10 % over those of the design "
        "with the least root stress[; state your own under design.limits|]"
    ),
    "idle-variable": (
        "[{name}|the {words}] changes no flank that the duty loads, so its value means nothing"
    ),
    "interrupted": "the search was interrupted, so this is only the best design that it had found",
    "limit-not-kept": (
        "no design was found that keeps all the limits, and the {what} binds: the nearest design "
        "has {reached}, against a limit of {limit}; ease that limit, or widen the bounds"
    ),
    "given-design-is-better": (
        "the case as given keeps the limits and does better than this design; its values lie "
        "outside the bounds that were searched"
    ),
    "got-worse": "the {what} gets worse at {torque_Nm:.5g} N m: it rises from {before} to {after}",
    "got-worse-at-several": (
        "the {what} gets worse at {torques} N m, and most at {torque_Nm:.5g} N m, where it rises "
        "from {before} to {after}"
    ),
    "on-a-bound": "the design lies on a bound of [{names}|{words}]; a wider one may do better",
    "no-trade-off": "the two objectives hardly conflict here, so their front is one design",
    "short-front": "the front has only {count} designs, so the last is taken in place of {pick}",
    "often-beyond-limit": (
        "within the tolerances, about {share_pct:.0f} % of the pairs break the limit on the "
        "{what}; {advice}"
    ),
    "use-robust-limits": (
        "[design.robust_limits: true would hold|a search can also hold] the limits for 95 % of them"
    ),
    "tighten-tolerances": "tighten the tolerances, or ease that limit",
    "nominal-in-the-plane": (
        "the nominal pair is the same in every section, and is solved in the plane; the samples "
        "are solved as solids, whose free faces may set a band a few per cent off the nominal value"
    ),
    "unconfirmed-band": (
        "true solves of a few samples differ from the quick model by up to {error_pct:.0f} % in "
        "the {what}, so its band is no more certain than that"
    ),
}
