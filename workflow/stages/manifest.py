"""Record what was run, with what, and what came out."""

from pathlib import Path

from gearstiff.analytic.diagnostics import reported
from gearstiff.analytic.results.curve import plain
from gearstiff.workflow.files import file_digest, json_text, read_json, write_text
from gearstiff.workflow.study.layout import CASES, OUTPUTS, PLAN
from gearstiff.workflow.study.plan import read_entries
from gearstiff.workflow.study.receipts import failures, run_diagnostics
from gearstiff.workflow.study.stage_entries import read_stage_entries

FORMAT_VERSION = 1


def run(folder: Path) -> None:
    plan = read_json(folder / PLAN)
    cases = [
        {"case_id": e.id, "group": e.group, "solver": e.solver, "positions": e.positions}
        | e.case.model_dump(exclude_defaults=True)
        for e in read_entries(folder / CASES)
    ]
    stages = [entry.case.as_written() for entry in read_stage_entries(folder / CASES)]
    settings = {k: v for k, v in plan["study"].items() if k not in ("base", "cases", "sweep")}
    manifest = {
        "format_version": FORMAT_VERSION,
        "study": settings | {"name": plan["name"], "cases": cases},
        **({"stages": stages} if stages else {}),
        "skipped": plan["skipped"],
        **plain(reported(run_diagnostics(folder))),
        "failures": failures(folder),
        "versions": plan["versions"],
        "inputs": {
            "cases": file_digest(folder / CASES),
            "code": plan["code_digest"],
            "study": plan["study_digest"],
        },
        "outputs": {name: file_digest(folder / name) for name in OUTPUTS[:-1]},
    }
    write_text(folder / "manifest.json", json_text(manifest))
