# A batch is named by a digest of its cases and of the solver's source, so the name says if it is current.
rule mesh:
    output:
        RUN / batch_file("{batch}", "meshed"),
    log:
        LOGS / "mesh-{batch}.log",
    resources:
        mem_mb=600,
        runtime=lambda wildcards: BATCHES[wildcards.batch]["runtime"],
    params:
        stage=STAGE,
    shell:
        "{params.stage:q} mesh {wildcards.batch} > {log:q} 2>&1"
