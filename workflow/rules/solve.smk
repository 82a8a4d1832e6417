rule solve:
    input:
        RUN / batch_file("{batch}", "meshed"),
    output:
        RUN / batch_file("{batch}", "solved"),
    log:
        LOGS / "solve-{batch}.log",
    resources:
        mem_mb=lambda wildcards: BATCHES[wildcards.batch]["mem_mb"],
        runtime=lambda wildcards: BATCHES[wildcards.batch]["runtime"],
    params:
        stage=STAGE,
    shell:
        "{params.stage:q} solve {wildcards.batch} > {log:q} 2>&1"
