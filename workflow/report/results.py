"""A finished run's files, as the chapters read them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request
from gearstiff.workflow.files import read_json
from gearstiff.workflow.pair.curve import compared_request
from gearstiff.workflow.pair.evaluate import evaluate_variant
from gearstiff.workflow.study.database import Database, read_table
from gearstiff.workflow.study.layout import CASES, PLAN
from gearstiff.workflow.study.plan import Entry, read_entries


class Results:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.plan: dict[str, Any] = read_json(folder / PLAN)
        self.coefficients: dict[str, Any] = read_json(folder / "coefficients.json")
        self.crosscheck: pd.DataFrame = read_table(folder / "crosscheck.csv")
        self.entries: dict[int, Entry] = {e.id: e for e in read_entries(folder / CASES)}
        self.database = Database(folder)
        # The inputs of each solved case and load, with names as they were typed.
        self.cases: pd.DataFrame = self.database.first_rows.set_index("case_id")
        solved = [self.entries[case_id] for case_id in self.cases.index]
        self.cases[["case", "group"]] = [(entry.case.name, entry.group) for entry in solved]

    def rows(self, case_ids: Iterable[int]) -> pd.DataFrame:
        rows = self.database.rows(case_ids)
        return rows.assign(case=rows["case_id"].map(self.cases["case"]))

    def named(self, *names: str) -> list[int]:
        """The `case_id` of the first load of those of the named cases that the study has."""
        firsts = self.cases.drop_duplicates("case")
        ids = dict(zip(firsts["case"], firsts.index, strict=True))
        return [ids[name] for name in names if name in ids]

    def request(self, case_id: int, positions: Any, single_pair: bool = False) -> Request:
        return compared_request(self.entries[case_id].case, positions, single_pair)

    def curve(self, label: str, request: Request) -> Curve:
        """A formula's curve, with this run's coefficients."""
        return evaluate_variant(label, request, self.coefficients)


def single_pair(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["kind"] == "single_pair"]


def full_cycle(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["kind"] == "full_cycle"]
