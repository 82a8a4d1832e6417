rule fit:
    input:
        RUN / "database.csv",
    output:
        RUN / "coefficients.json",
        RUN / "formula_table.csv",
    log:
        LOGS / "fit.log",
    threads: 2
    resources:
        mem_mb=2000,
        runtime=15 + len(BATCHES),
    params:
        stage=STAGE,
    shell:
        "{params.stage:q} fit {threads} > {log:q} 2>&1"
