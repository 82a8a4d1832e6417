rule crosscheck:
    input:
        RUN / "database.csv",
        RUN / "coefficients.json",
    output:
        RUN / "crosscheck.csv",
    log:
        LOGS / "crosscheck.log",
    threads: 2
    resources:
        mem_mb=800,
        runtime=15 + len(BATCHES),
    params:
        stage=STAGE,
    shell:
        "{params.stage:q} crosscheck {threads} > {log:q} 2>&1"
