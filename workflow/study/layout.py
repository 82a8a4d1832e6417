"""The names of the files in a run's folder, and the environment of its jobs."""

from pathlib import Path

WORK = Path(".gearstiff")
PLAN, CASES = WORK / "plan.json", WORK / "cases.jsonl"
FOREIGN = WORK / "foreign.json"  # the folders that were someone else's before the first run
# The outputs of each stage, in the order in which they are made.
STAGES = (
    ("database.csv",),
    ("coefficients.json", "formula_table.csv"),
    ("crosscheck.csv",),
    ("report.html",),
    ("manifest.json",),
)
OUTPUTS = tuple(name for names in STAGES for name in names)
DATA = OUTPUTS[:-2]
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def batch_file(batch: str, kind: str) -> Path:
    return WORK / "batches" / f"{batch}.{kind}"


def solution_path(folder: Path, key: str) -> Path:
    return folder / "cache/solutions" / f"{key}.npz"
