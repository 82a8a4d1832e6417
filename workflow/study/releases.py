"""Which release wrote a run's file, as its manifest tells."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from packaging.version import Version

from gearstiff.workflow.files import file_digest, read_json
from gearstiff.workflow.inputs.keys.coefficients import SNAPSHOT
from gearstiff.workflow.study.sources import package_digest, versions


def earlier_manifest(ours: Path, theirs: Path) -> Any:
    """The manifest of `ours`, if that file is whole and other, later code wrote `theirs`."""
    own, other = _manifest(ours), _manifest(theirs)
    if theirs.parent == SNAPSHOT:
        other = {"versions": versions(), "inputs": {"code": package_digest()}}
    if not (own and other):
        return own
    first, second = (Version(m["versions"]["gearstiff"]) for m in (own, other))
    return own if first <= second and own["inputs"]["code"] != other["inputs"]["code"] else None


def may_predate(version: str, database: Path) -> bool:
    """Whether a release before `version` wrote it, or its manifest does not tell."""
    manifest = _manifest(database)
    return database.parent != SNAPSHOT and (
        not manifest or Version(manifest["versions"]["gearstiff"]) < Version(version)
    )


def _manifest(output: Path) -> Any:
    """The manifest beside an output, if that output is still as it was written."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        manifest = read_json(output.with_name("manifest.json"))
        if manifest["outputs"][output.name] == file_digest(output):
            return manifest
    return None
