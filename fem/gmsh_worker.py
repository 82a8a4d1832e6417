"""The process in which gmsh runs: a polygon comes in on each line, and its triangles go out."""

import json
import os
import sys
from contextlib import suppress
from typing import Any

OPTIONS = {
    "General.Terminal": 0,
    "General.NumThreads": 1,
    "Mesh.Algorithm": 6,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeExtendFromBoundary": 1,
}


def _triangulate(gmsh: Any, polygon: list[list[float]]) -> dict[str, Any]:
    """The polygon's corners keep their numbers, and its sides stay whole."""
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        for name, value in OPTIONS.items():
            gmsh.option.setNumber(name, value)
        model, sides = gmsh.model, list(range(1, len(polygon) + 1))
        for tag, (x, y) in zip(sides, polygon, strict=True):
            model.geo.addPoint(x, y, 0, tag=tag)
        for tag in sides:
            model.geo.addLine(tag, tag % len(sides) + 1, tag)
            model.geo.mesh.setTransfiniteCurve(tag, 2)
        model.geo.addPlaneSurface([model.geo.addCurveLoop(sides)])
        model.geo.synchronize()
        model.mesh.generate(2)
        tags, coordinates, _ = model.mesh.getNodes()
        return {"tags": tags, "xyz": coordinates, "corners": model.mesh.getElementsByType(2)[1]}
    finally:
        gmsh.finalize()


def main() -> None:
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # whatever a library prints must not pass for an answer
    sys.modules["numpy"] = None  # type: ignore[assignment]  # gmsh starts faster without it
    with suppress(Exception):  # before the first question; a failure is told in the answer to it
        import gmsh
    for line in sys.stdin:
        try:
            import gmsh

            answer = _triangulate(gmsh, json.loads(line))
        except OSError as error:
            answer = {"unloadable": str(error)}
        except Exception as error:
            answer = {"failed": str(error)}
        print(json.dumps(answer), file=answers, flush=True)


if __name__ == "__main__":
    main()
