"""mesh -> solve -> database -> fit -> cross-check -> report.

`gearstiff run` plans a study and starts this file in the run's folder. Started by hand, as in
`snakemake --cores all --config study=FILE`, it makes the plan itself.
"""

import shlex
import sys
from pathlib import Path

from gearstiff.workflow.files import read_json
from gearstiff.workflow.study.launch import plan_for_snakemake
from gearstiff.workflow.study.plan import CASES, OUTPUTS, PLAN, batch_file, failures

if not config.get("planned"):
    workdir: plan_for_snakemake(config.get("study", "paper"), config.get("out"), workflow)

BATCHES = read_json(PLAN)["batches"]
STAGE = f"{shlex.quote(sys.executable)} -P -m gearstiff.workflow.stages"


rule all:
    default_target: True
    localrule: True
    input:
        OUTPUTS,
        # Snakemake would not remake a withdrawn receipt for the sake of up-to-date outputs.
        [batch_file(batch, "solved") for batch in BATCHES],


onsuccess:
    if not config.get("planned") and (failed := failures(Path())):
        sys.exit("\n".join(f"error: case {f['case']}: {f['reason']}" for f in failed))


include: "workflow/rules/mesh.smk"
include: "workflow/rules/solve.smk"
include: "workflow/rules/database.smk"
include: "workflow/rules/fit.smk"
include: "workflow/rules/crosscheck.smk"
include: "workflow/rules/report.smk"
