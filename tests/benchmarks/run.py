"""All benchmarks, or the named ones: python tests/benchmarks/run.py [calculix ross process ...].

Needs Debian's calculix-ccx and time. ROSS gets an environment of its own in .benchmarks/.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import timeit
from functools import partial
from itertools import product
from pathlib import Path

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", NUMBA_NUM_THREADS="1")
sys.path.append(str(Path(__file__).parents[1]))

import convergence
import cracks
import design
import dynamics
import friction
import interactive
import long_inputs
import measure
import plane_contact
import planetary
import scaling
import solid_contact

import gearstiff
import installed
from support import GEAR_A, GEARSTIFF, ROOT, case, ring_case, saved


def calculix(_):
    """Timed on the coarsest mesh that is good enough, and compared on the finest."""
    finest = plane_contact.against_calculix(plane_contact.FLANK_SIZES[-1])[:, 0]
    yield "largest difference from CalculiX, %", abs(finest).max(), "<", 1
    for size in plane_contact.FLANK_SIZES:
        difference, seconds = plane_contact.against_calculix(size).T
        if abs(difference - finest).max() < plane_contact.ENOUGH_PCT:
            break
    ours = measure.curve_seconds(GEAR_A, "fem", 40)
    theirs = f"CalculiX on flank elements of {size} modules ({seconds.mean():.1f} s each)"
    yield (
        f"40 FE positions ({ours:.3f} s): times faster than {theirs}",
        40 * seconds.mean() / ours,
        ">",
        1000,
    )


def ross(folder):
    environment = ROOT / ".benchmarks/ross"
    if not list(environment.glob("lib/*/site-packages/ross")):
        subprocess.run([sys.executable, "-m", "venv", environment], check=True)
        subprocess.run(
            [environment / "bin/pip", "install", "-q", "ross-rotordynamics==2.3.0", "plotly<6"],
            check=True,
        )
    gearstiff.write_csv(gearstiff.curve(GEAR_A, positions=200), folder / "k.csv")
    start = str(gearstiff.geometry(GEAR_A)["path_of_contact"]["start"])
    script = [environment / "bin/python", Path(__file__).with_name("ross_peer.py")]
    script += [ROOT / "docs/guides/export.md", start]
    output = subprocess.run(script, cwd=folder, check=True, capture_output=True, text=True).stdout
    peer = json.loads(next(line for line in output.splitlines() if line.startswith("{")))
    for method, target in (("fem", 1), ("energy", 100)):
        ours = measure.curve_seconds(GEAR_A, method, peer["points"])
        yield (
            f"1000 {method} positions ({ours:.4f} s): times faster than ROSS "
            f"({peer['seconds']:.1f} s)",
            peer["seconds"] / ours,
            ">",
            target,
        )
    yield (
        "ROSS in time: strongest order less the mesh's",
        abs(peer["strongest_order"] - 1),
        "<",
        0.1,
    )
    yield "its amplitude against our static one, %", 100 * abs(peer["amplitude_error"]), "<", 5
    yield "its phase against ROSS's own table, cycles", abs(peer["phase_cycles"]), "<", 0.02
    yield "the same amplitude without newmark, %", 100 * peer["without_newmark"], "<", 1


def process(folder):
    file = saved(folder / "a.json", GEAR_A)
    fem, iso = (
        min(
            measure.process([GEARSTIFF, "curve", file, "--method", method, "--positions", "40"])
            for _ in range(5)
        )
        for method in ("fem", "iso")
    )
    yield "curve --method fem, whole process, s", fem[0], "<", 2
    yield "curve --method fem, whole process, MB", fem[1], "<", 300
    yield "curve --method iso, whole process, s", iso[0], "<", 0.7


def growth(_):
    large = case(both={"teeth": 300, "bore_diameter_mm": 300})
    yield (
        "z = 300 over z = 30, time",
        measure.curve_seconds(large, "fem", 40) / measure.curve_seconds(GEAR_A, "fem", 40),
        "<",
        3,
    )
    # In turns, so that a slow spell of the machine cannot fall on one side alone.
    turns = [[measure.curve_seconds(GEAR_A, "fem", n, 0) for n in (1000, 10_000)] for _ in range(6)]
    few, many = map(min, zip(*turns, strict=True))
    yield "10,000 over 1000 positions, time", many / few, "<", 10
    few, many = (measure.curve_megabytes(GEAR_A, count) for count in (1000, 10_000))
    yield f"10,000 over 1000 positions, memory allocated ({many:.0f} MB)", many / few, "<", 1.5


def waiting(folder):
    """On two cores, in turns with release 0.3.0."""
    spur, helical = saved(folder / "a.json", GEAR_A), ROOT / "docs/examples/helical.yaml"
    in_python = [sys.executable, "-P", Path(__file__).with_name("one_relief.py")]
    commands = {
        "gearstiff curve": ([GEARSTIFF, "curve", spur], 0.75),
        "gearstiff curve, helical": ([GEARSTIFF, "curve", helical], 1),
        "gearstiff report": ([GEARSTIFF, "report", spur], 1),
        "gearstiff run paper": ([GEARSTIFF, "run", "paper"], 1),
        "gearstiff relief, spur": ([GEARSTIFF, "relief", spur], 0.3),
        "gearstiff relief, helical": ([GEARSTIFF, "relief", helical], 0.3),
    }
    for label, (command, target) in commands.items():

        def spent(environment, command=command):
            shutil.rmtree(folder / "results", ignore_errors=True)
            return measure.process(command, cwd=folder, env=environment)

        turns = 9 if command[1] == "curve" else 3
        released, ours = installed.in_turns(spent, turns, "0.3.0")
        times = f"({ours[0]:.2f} s) over 0.3.0 ({released[0]:.2f} s)"
        yield f"{label} {times}", ours[0] / released[0], "<", target
        if command[1] != "relief":
            yield f"its memory ({ours[1]:.0f} MB) likewise", ours[1] / released[1], "<", 1.02
    for kind, file in (("spur", spur), ("helical", helical)):

        def seconds(environment, file=file):
            return float(subprocess.check_output([*in_python, file], env=environment))

        released, ours = installed.in_turns(seconds, release="0.3.0")
        label = f"relief() in Python, {kind} ({ours:.2f} s) over 0.3.0 ({released:.2f} s)"
        yield label, ours / released, "<", 0.3


def extended(folder):
    seconds = measure.process([GEARSTIFF, "run", "extended"], cwd=folder)[0]
    yield "gearstiff run extended, s", seconds, "<", 900


def studies(folder):
    small, large = (scaling.study_run(pairs, folder) for pairs in (200, 2000))
    yield (
        f"2000 pairs ({large['seconds']:.0f} s) over 200 ({small['seconds']:.0f} s), time",
        large["seconds"] / small["seconds"],
        "<",
        11,
    )
    for stage, megabytes in large["megabytes"].items():
        yield (
            f"2000 over 200 pairs, memory of {stage} ({megabytes:.0f} MB)",
            megabytes / small["megabytes"][stage],
            "<",
            1.5,
        )
    yield (
        "2000 pairs: Snakemake's CPU time plus time with no job running, %",
        100 * (large["idle_s"] + large["engine_cpu_s"]) / large["seconds"],
        "<",
        15,
    )


def reading(folder):
    def seconds(place, text, length):
        file = long_inputs.written(folder, place, text, length)
        return min(timeit.repeat(partial(long_inputs.refusal, file), number=1, repeat=3))

    each = list(product(long_inputs.PLACES, long_inputs.TEXTS))
    worst = max(seconds(*one, 120_000) / seconds(*one, 30_000) for one in each)
    yield f"four times as long a text, in the worst of {len(each)} files, time", worst, "<", 8


def general(_):
    yield (
        "200 positions of general, ms",
        1e3 * measure.curve_seconds(GEAR_A, "general", 200, 20),
        "<",
        10,
    )


def relief(folder):
    command = [GEARSTIFF, "relief", saved(folder / "a.json", GEAR_A)]
    yield "relief of a spur pair, one load, s", measure.process(command, cwd=folder)[0], "<", 30
    yield (
        "relief of a spur pair, a range of loads, s",
        measure.process([*command, "--load-range=0.5,1"], cwd=folder)[0],
        "<",
        30,
    )


def solid(folder):
    file = saved(folder / "a.json", solid_contact.CONTACT_LINE_PAIR)
    seconds, megabytes = measure.process(
        [GEARSTIFF, "curve", file, "--method", "fem-3d", "--positions", "24"]
    )
    yield "fem-3d on the contact-line paper's pair, 24 positions, s", seconds, "<", 300
    yield "fem-3d on the contact-line paper's pair, 24 positions, MB", megabytes, "<", 6000
    default = gearstiff.curve(file, "fem-3d", 12).stiffness_N_per_m
    for option in ({"band": 0.2}, {"band": 0.8}, {"refinement": 1.5}):
        change = gearstiff.curve(file, "fem-3d", 12, **option).stiffness_N_per_m / default - 1
        yield (
            f"fem-3d on the contact-line paper's pair, largest change with {option}, %",
            100 * abs(change).max(),
            "<",
            1,
        )


def _one_curve(file, environment=None, method="fem-3d", positions=40):
    script = [sys.executable, "-P", Path(__file__).with_name("one_curve.py"), file, method]
    done = subprocess.run(
        [*script, str(positions)], env=environment, check=True, capture_output=True
    )
    return tuple(json.loads(done.stdout))


def solid_speed(folder):
    base = solid_contact.ORDINARY_PAIR
    file = saved(folder / "base.json", base)
    released, ours = installed.in_turns(lambda environment: _one_curve(file, environment)[0])
    yield (
        f"fem-3d, 23/61, 40 positions ({ours:.2f} s): times faster than the release's "
        f"{released:.1f} s",
        released / ours,
        ">",
        3,
    )
    wide = base | {"face_width_mm": 300, "torque_Nm": 2500}
    few, many = (base | {"gear": {"teeth": z, "bore_diameter_mm": z}} for z in (30, 300))
    files = [saved(folder / f"{i}.json", c) for i, c in enumerate((base, wide, few, many))]
    turns = [[_one_curve(file) for file in files] for _ in range(2)]
    base, wide, few, many = map(min, zip(*turns, strict=True))
    yield f"ten times the face width ({wide[0]:.1f} s), time", wide[0] / base[0], "<", 11
    yield "ten times the face width, MB", wide[1], "<", 3000
    yield "fem-3d, 300 teeth over 30, time", many[0] / few[0], "<", 2


def solid_bodies(folder):
    for name, (data, most) in solid_contact.BODIES.items():
        discs = data | {"gear": data["gear"] | {"body": []}}
        files = [saved(folder / f"{i}.json", each) for i, each in enumerate((discs, data))]
        turns = [[_one_curve(file) for file in files] for _ in range(3)]
        plain, real = map(min, zip(*turns, strict=True))
        yield f"{name} ({real[0]:.1f} s) over plain discs, time", real[0] / plain[0], "<", most
        yield f"{name}, MB", real[1], "<", 1500
    threads = [os.environ | {"OPENBLAS_NUM_THREADS": count} for count in "12"]
    turns = [[_one_curve(files[1], each)[0] for each in threads] for _ in range(3)]
    one, two = map(min, zip(*turns, strict=True))
    yield f"{name}: times faster on two cores than on one", one / two, ">", 1.2


def shafts(folder):
    for entry in json.loads((ROOT / "tests/data/shafts.json").read_text())[::2]:
        data, on_bores = entry["case"], dict(entry["case"])
        for name in ("pinion", "gear"):
            if shaft := data[name].get("shaft"):
                bore = shaft["sections"][0]["diameter_mm"]
                on_bores[name] = data[name] | {"shaft": None, "bore_diameter_mm": bore}
        files = [saved(folder / f"{i}.json", each) for i, each in enumerate((on_bores, data))]
        turns = [[_one_curve(file, positions=100)[0] for file in files] for _ in range(5)]
        plain, real = map(min, zip(*turns, strict=True))
        yield f"{data['name']} on shafts ({real:.1f} s) over on bores, time", real / plain, "<", 1.5


def load_sharing(folder):
    plain = solid_contact.ORDINARY_PAIR
    relieved = case(both={"tip_relief": {"amount_um": 30, "length_mm": 2}}, helix_angle_deg=15)
    for name, data, method in (
        ("fem-3d, 23/61", plain, "fem-3d"),
        ("fem-3d with relief", relieved, "fem-3d"),
        ("fem", GEAR_A, "fem"),
    ):
        timed = partial(_one_curve, saved(folder / "a.json", data), method=method, positions=100)
        released, ours = installed.in_turns(lambda each, f=timed: f(each)[0], 9, "0.2.0")
        yield f"{name} ({ours:.2f} s) over release 0.2.0, time", ours / released, "<", 1.1


def solid_convergence(_):
    changes, warned = convergence.changes_and_warnings(60)
    for name, keys in (("pressure", slice(1)), ("root stress", slice(1, 3))):
        change, warns = changes[:, keys].max(1), warned[:, keys].any(1)
        label = f"{name}: {(change > 3).sum()} pairs move by over 3 %, {warns.sum()} warn"
        yield f"{label}; largest change in silence, %", change[~warns].max(), "<", 3
        yield f"{name}: least change that was warned of, %", change[warns].min(initial=99), ">", 3


def root_stress(folder):
    """The release has no root stress, and its plane model is otherwise the same."""
    file = saved(folder / "a.json", GEAR_A)
    released, ours = installed.in_turns(lambda each: _one_curve(file, each, "fem")[0], turns=5)
    yield "fem with root stress over the release's without, time", ours / released, "<", 1.2


def internal(_):
    for method, helix in (("fem", 0), ("fem-3d", 15)):
        outside = case(pinion={"profile_shift": 0.2}, gear={"teeth": 80, "bore_diameter_mm": 80})
        pairs = [data | {"helix_angle_deg": helix} for data in (outside, ring_case())]
        turns = [[measure.curve_seconds(data, method, 40, 0) for data in pairs] for _ in range(3)]
        external, ring = map(min, zip(*turns, strict=True))
        yield f"{method}, 30/-80 over 30/80, time", ring / external, "<", 1.5


def faults(_):
    def crack(depth):
        return case(pinion={"faults": [{"tooth": 0, "crack": {"depth_mm": depth}}]})

    pairs = GEAR_A, crack(1), crack(2)
    turns = [[measure.curve_seconds(data, "fem", 100, 0) for data in pairs] for _ in range(4)]
    healthy, *cracked = map(min, zip(*turns, strict=True))
    for depth, seconds in enumerate(cracked, 1):
        label = f"a revolution with a {depth} mm crack ({seconds:.2f} s) over a healthy cycle"
        yield label, seconds / healthy, "<", 5
    rough = case(pinion={"pitch_errors_um": [(7 * j % 11) / 2 for j in range(30)]})
    turns = [[measure.curve_seconds(rough, "fem", n, 0) for n in (50, 200)] for _ in range(2)]
    few, many = map(min, zip(*turns, strict=True))
    yield "errors on every tooth, four times the positions, time", many / few, "<", 4.4


def helical(folder):
    def seconds(environment):
        shutil.rmtree(folder / "results", ignore_errors=True)
        return measure.process([GEARSTIFF, "run", "helical"], cwd=folder, env=environment)[0]

    released, ours = installed.in_turns(seconds, turns=1)
    yield (
        f"gearstiff run helical ({ours:.0f} s): times faster than the release's {released:.0f} s",
        released / ours,
        ">",
        3,
    )


def calculix_3d(_):
    ours = measure.curve_seconds(solid_contact.SMALL, "fem-3d", 40, 2)
    for position, (difference, seconds) in zip(
        solid_contact.POSITIONS, solid_contact.against_calculix(), strict=True
    ):
        yield (
            f"fem-3d against CalculiX ({seconds:.0f} s) at n = {position}, %",
            abs(difference),
            "<",
            3,
        )
        yield f"40 positions ({ours:.2f} s): times faster than that", 40 * seconds / ours, ">", 1000


BENCHMARKS = {
    f.__name__: f
    for f in (
        calculix,
        ross,
        process,
        growth,
        waiting,
        extended,
        studies,
        reading,
        general,
        relief,
        solid,
        solid_speed,
        solid_bodies,
        shafts,
        load_sharing,
        solid_convergence,
        root_stress,
        internal,
        faults,
        design.optimise,
        design.tolerance,
        dynamics.force_map,
        dynamics.vibration,
        helical,
        calculix_3d,
        planetary.planetary,
        planetary.calculix_stage,
        friction.friction,
        cracks.calculix_cracks,
        cracks.cracked_helical,
        cracks.data_set,
        interactive.app_latency,
        interactive.app_memory,
    )
}


def main(names):
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"unknown benchmark {', '.join(unknown)}; choose from {', '.join(BENCHMARKS)}")
    needs_calculix = any(name.startswith("calculix") for name in names or BENCHMARKS)
    if (needs_calculix and not shutil.which("ccx")) or not Path("/usr/bin/time").exists():
        sys.exit("First run: sudo apt-get install calculix-ccx time")
    missed = 0
    for name in names or BENCHMARKS:
        with tempfile.TemporaryDirectory() as folder:
            for label, value, relation, target in BENCHMARKS[name](Path(folder)):
                met = value < target if relation == "<" else value > target
                missed += not met
                print(
                    f"{label:<88}{value:>9.4g}  {relation} "
                    f"{target:<6.3g}{'ok' if met else 'MISSED'}",
                    flush=True,
                )
    sys.exit(bool(missed))


if __name__ == "__main__":
    main(sys.argv[1:])
