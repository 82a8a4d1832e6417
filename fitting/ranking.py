"""A cross-check table boiled down to one row per method."""

import numpy as np
import pandas as pd

from gearstiff.fitting.errors import HARMONICS


def _pooled(errors: pd.Series) -> float:
    return float(np.sqrt((errors**2).mean()))


def _worst(errors: pd.Series) -> float:
    return float(errors.iloc[errors.abs().argmax()])


def rank_methods(crosscheck: pd.DataFrame) -> pd.DataFrame:
    """Best first, by the RMS error over the cycle. A method that applied to no case is left out."""
    summary = {
        method: {
            "cases": len(rows),
            "outside": (rows["status"] == "outside range").sum(),
            "rms": _pooled(rows["rms_error_pct"]),
            "bias": rows["mean_error_pct"].mean(),
            "worst_mean": _worst(rows["mean_error_pct"]),
            "largest": _worst(rows["largest_error_pct"]),
        }
        | {
            part: _pooled(rows[f"{part}_rms_error_pct"])
            for part in ("single_pair", "one_pair_zone", "two_pair_zone")
        }
        | {
            f"harmonic_{n}": rows[f"harmonic_{n}_error_pct"].dropna().abs().median()
            for n in HARMONICS
        }
        | {
            f"transmission_{part}": rows[f"transmission_{part}_error_pct"].dropna().abs().median()
            for part in ("peak_to_peak", "harmonic_1")
        }
        for method, rows in crosscheck.dropna(subset="rms_error_pct").groupby("method")
    }
    table = pd.DataFrame.from_dict(summary, orient="index")
    return table.sort_values("rms", kind="stable") if summary else table
