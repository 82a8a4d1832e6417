"""make soak [COUNT=150] [SEED=first]"""

import argparse
import os
import secrets
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import installed
from soak.trial import STAGE_EVERY, tried, tried_as_a_stage
from support import RELEASES

LEAST_SOLVED = 0.8


def _print_counts(title, counts):
    print(f"\n{title}")
    for label, count in Counter(counts).most_common():
        print(f"{count:6}  {label}")


def _ending(outcome):
    if outcome.failure:
        return "FAILED"
    ending = f"solved by {outcome.method}" if outcome.method else "refused"
    return f"{outcome.kind}s {ending}"


def _print_changes(changes):
    print(f"\nThe greatest changes since the newest release, in {len(changes)} cases")
    for kind in sorted({kind for each in changes for kind in each}):
        print(f"{100 * max(each.get(kind, 0) for each in changes):8.4f} %  {', where '.join(kind)}")


def summed_up(outcomes):
    """Prints the counts, and tells whether the soak has passed."""
    _print_counts("Outcomes", map(_ending, outcomes))
    _print_counts("Refusals, by cause", (each.cause for each in outcomes if each.refusal))
    _print_counts("Further checks", (check for each in outcomes for check in each.checks))
    _print_changes([each.changes for each in outcomes if each.changes])
    slowest = max(outcomes, key=lambda each: each.seconds)
    print(f"\nThe slowest seed, {slowest.seed}, took {slowest.seconds:.0f} s.")
    if failed := sorted(each.seed for each in outcomes if each.failure):
        print("Failed seeds:", *failed)
    share = sum(bool(each.method) for each in outcomes) / len(outcomes)
    if share < LEAST_SOLVED:
        print(f"Only {100 * share:.0f} % solved; at least {100 * LEAST_SOLVED:.0f} % must.")
    return share >= LEAST_SOLVED and not failed


def report_failure(outcome, folder):
    folder.mkdir(parents=True, exist_ok=True)
    (
        file := folder / f"{'seed' if outcome.kind == 'pair' else 'stage'}-{outcome.seed}.yaml"
    ).write_text(outcome.text, "utf-8")
    print(f"\nSeed {outcome.seed} failed. Its case is {file}\n{outcome.failure}", flush=True)


def main():
    parser = argparse.ArgumentParser(description="Solve random cases, and check each.")
    parser.add_argument("--count", type=int, default=150)
    parser.add_argument("--seed", type=int, default=secrets.randbelow(10**9), help="the first")
    parser.add_argument("--out", type=Path, default=Path("results/soak"), help="for failed cases")
    asked = parser.parse_args()
    if asked.count < 1 or asked.seed < 0:
        parser.error("the count must be at least 1, and the seed at least 0")
    seeds, outcomes = range(asked.seed, asked.seed + asked.count), []
    print(f"Seeds {seeds[0]} to {seeds[-1]}", flush=True)
    for release in RELEASES:
        installed.environment(release)
    with ProcessPoolExecutor() as pool:
        jobs = [pool.submit(tried, seed) for seed in seeds]
        jobs += [pool.submit(tried_as_a_stage, seed) for seed in seeds if seed % STAGE_EVERY == 0]
        for done in as_completed(jobs):
            outcomes.append(outcome := done.result())
            if outcome.failure:
                report_failure(outcome, asked.out)
            if len(outcomes) % 25 == 0:
                print(f"{len(outcomes)} of {len(jobs)}", flush=True)
    sys.exit(not summed_up(outcomes))


if __name__ == "__main__":
    main()
