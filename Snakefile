"""mesh -> solve -> database -> fit -> cross-check -> report.

`gearstiff run` plans a study and starts this file in the run's folder. Started by hand, as in
`snakemake --cores all --config study=FILE`, or used as a module, it makes the plan itself.
"""

import sys

from gearstiff.workflow.study.layout import OUTPUTS, batch_file
from gearstiff.workflow.study.receipts import failures
from gearstiff.workflow.study.snakefile import setting

SETTING = setting(config, workflow)
if SETTING.workdir:
    workdir: SETTING.workdir

BATCHES, RUN, LOGS = SETTING.batches, SETTING.prefix, SETTING.logs
STAGE = [sys.executable, "-P", "-m", "gearstiff.workflow.stages", str(SETTING.folder)]


rule all:
    localrule: True
    input:
        [RUN / name for name in OUTPUTS],


onsuccess:
    if not config.get("planned") and (failed := failures(SETTING.folder)):
        sys.exit("\n".join(f"error: case {f['case']}: {f['reason']}" for f in failed))


include: "workflow/rules/mesh.smk"
include: "workflow/rules/solve.smk"
include: "workflow/rules/database.smk"
include: "workflow/rules/fit.smk"
include: "workflow/rules/crosscheck.smk"
include: "workflow/rules/report.smk"
