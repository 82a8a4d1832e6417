"""A study resolved into batches of work, saved in the run's folder for the jobs to read."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, log2
from os import PathLike
from pathlib import Path
from typing import Any, get_args

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.files import digest, json_text, read_json, write_if_changed
from gearstiff.workflow.inputs.build import build, unit_doubts
from gearstiff.workflow.inputs.case import Case
from gearstiff.workflow.inputs.document import located
from gearstiff.workflow.inputs.expand import Listed, expand, sampled
from gearstiff.workflow.inputs.limits import MAX_CASES
from gearstiff.workflow.inputs.study import SolverName, Study, read_study, study_path
from gearstiff.workflow.pair.evaluate import check_applies, reference_method
from gearstiff.workflow.pair.method_table import METHODS
from gearstiff.workflow.study.sources import module_digest, package_digest, versions

WORK = Path(".gearstiff")
PLAN, CASES = WORK / "plan.json", WORK / "cases.jsonl"
OUTPUTS = ("database.csv", "coefficients.json", "crosscheck.csv", "report.html", "manifest.json")
CASES_PER_BATCH = 80  # about 15 s of work, against 1 s to start a job


@dataclass(frozen=True)
class Entry:
    """One case at one load."""

    id: int
    case: Case
    group: str
    solver: str
    positions: int
    single_pair_positions: int
    refinement: float
    key: str  # of everything that its solution depends on

    def line(self) -> str:
        return json.dumps(vars(self) | {"case": self.case.model_dump(exclude_defaults=True)}) + "\n"


def read_entries(path: Path) -> Iterator[Entry]:
    with path.open(encoding="utf-8") as file:
        for data in map(json.loads, file):
            yield Entry(**data | {"case": Case.model_validate(data["case"])})


@dataclass(frozen=True)
class Resolved:
    name: str
    study: Study
    entries: list[Entry]
    refused: list[dict[str, str]]  # listed cases that cannot mesh
    skipped: dict[str, int]  # how many sampled ones could not, by group

    @property
    def warnings(self) -> list[str]:
        found = (
            f"case {e.case.name}: {doubt}" for e in self.entries for doubt in unit_doubts(e.case)
        )
        return list(dict.fromkeys(found))


def resolve(source: str | PathLike[str]) -> Resolved:
    """Reads and checks a study. Writes nothing."""
    path = study_path(source)
    study = read_study(path)
    entries: list[Entry] = []
    refused: dict[str, str] = {}
    with located(path):
        cases = expand(study, path.parent)
        drawn, skipped = sampled(study.sample, MAX_CASES - len(cases)) if study.sample else ([], {})
        for listed in cases + drawn:
            try:
                entries.append(_entry(len(entries), listed, study))
            except InputError as error:
                refused.setdefault(listed.case.name, str(error))
        if not entries:
            raise InputError("; ".join(f"{n}: {reason}" for n, reason in list(refused.items())[:5]))
    reasons = [
        {"case": name, "cause": "input", "reason": reason} for name, reason in refused.items()
    ]
    return Resolved(path.stem.strip(".") or "study", study, entries, reasons, skipped)


def _entry(number: int, listed: Listed, study: Study) -> Entry:
    pair, force = build(listed.case)
    solver = listed.settings.solver or reference_method(pair).name
    check_applies(METHODS[solver], pair, among=get_args(SolverName))
    density = (
        listed.settings.positions or study.positions,
        study.single_pair_positions,
        study.refinement,
    )
    code = module_digest(
        METHODS[solver].function.split(":")[0], "gearstiff.workflow.pair.solutions"
    )
    key = digest([repr(pair), float(force), solver, *map(float, density), code])
    return Entry(number, listed.case, listed.settings.group, solver, *density, key)


def batches(entries: list[Entry]) -> dict[str, list[Entry]]:
    """Cases fall into batches by a hash of their gears, so that adding one moves no other."""
    count = 2 ** ceil(log2(max(len(entries) / CASES_PER_BATCH, 2)))
    buckets: dict[object, list[Entry]] = defaultdict(list)
    for entry in {entry.key: entry for entry in entries}.values():
        case = entry.case
        gears = [(g.teeth, float(g.bore_diameter_mm)) for g in (case.pinion, case.gear)]
        rack = case.module_mm, case.pressure_angle_deg, case.helix_angle_deg
        name = digest([gears, *map(float, rack)])
        # A solid is work enough for a batch of its own, shared with its other loads and reliefs.
        solid = name, case.face_width_mm
        buckets[solid if entry.solver == "fem-3d" else int(name, 16) % count].append(entry)
    return {digest(sorted(e.key for e in members)): members for members in buckets.values()}


def batch_file(batch: str, kind: str) -> Path:
    return WORK / "batches" / f"{batch}.{kind}"


def save_plan(resolved: Resolved, folder: Path) -> None:
    """Files are rewritten only when they change: Snakemake reruns what is older than they are."""
    groups = batches(resolved.entries)
    for path in (folder / WORK / "batches").glob("*"):
        if path.stem not in groups or (
            path.suffix == ".solved" and not _still_solved(path, folder)
        ):
            path.unlink()
    for batch, members in groups.items():
        write_if_changed(folder / batch_file(batch, "jsonl"), "".join(e.line() for e in members))
    write_if_changed(folder / CASES, "".join(entry.line() for entry in resolved.entries))
    plan = {
        "name": resolved.study.name or resolved.name,
        "study": resolved.study.model_dump(),
        "refused": resolved.refused,
        "skipped": resolved.skipped,
        "warnings": resolved.warnings,
        "batches": {batch: _resources(members) for batch, members in groups.items()},
        "code_digest": package_digest(),
        "versions": versions(),
    }
    write_if_changed(folder / PLAN, json_text(plan))


def _still_solved(receipt: Path, folder: Path) -> bool:
    """False if a case failed, a solution is lost, or any cache file has been cut short."""
    try:
        record = read_json(receipt)
        sizes = {folder / name: size for name, size in record["files"].items()}
    except (OSError, ValueError, KeyError):
        return False
    solutions = [path for path in sizes if path.parent.name == "solutions"]
    damaged = [
        path for path, size in sizes.items() if path.exists() and path.stat().st_size != size
    ]
    if set(damaged) - set(solutions):
        for path in solutions:  # solving them again is what rebuilds a mesh or a compliance
            path.unlink(missing_ok=True)
    return not (damaged or record["failures"]) and all(path.exists() for path in solutions)


def _resources(members: list[Entry]) -> dict[str, Any]:
    """Several times the measured need."""
    if members[0].solver == "fem-3d":
        growth = max(members[0].refinement, 1)
        return {
            "cases": len(members),
            "mem_mb": ceil(4000 * growth**4),
            "runtime": ceil(20 * growth**6) + len(members),
        }
    seconds = sum((0.3 + 0.002 * e.positions) * max(e.refinement, 1) ** 3 for e in members)
    return {"cases": len(members), "mem_mb": 600, "runtime": 5 + ceil(5 * seconds / 60)}


def failed_keys(folder: Path) -> dict[str, str]:
    """Why each failed solve failed, by its key."""
    receipts = (
        folder / batch_file(batch, "solved") for batch in read_json(folder / PLAN)["batches"]
    )
    return {
        k: v for path in receipts if path.exists() for k, v in read_json(path)["failures"].items()
    }


def failures(folder: Path) -> list[dict[str, str]]:
    """Every case that has no rows in the database, with the reason."""
    reasons = failed_keys(folder)
    entries = read_entries(folder / CASES) if reasons else ()
    unsolved = [
        {"case": e.case.name, "cause": "solver", "reason": reasons[e.key]}
        for e in entries
        if e.key in reasons
    ]
    return read_json(folder / PLAN)["refused"] + unsolved
