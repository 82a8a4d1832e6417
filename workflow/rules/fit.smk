rule fit:
    input:
        PLAN,
        "database.csv",
    output:
        "coefficients.json",
    log:
        "logs/fit.log",
    resources:
        mem_mb=2000,
        runtime=15 + len(BATCHES),
    shell:
        "{STAGE} fit > {log} 2>&1"
