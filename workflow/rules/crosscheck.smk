rule crosscheck:
    input:
        PLAN,
        CASES,
        "database.csv",
        "coefficients.json",
    output:
        "crosscheck.csv",
    log:
        "logs/crosscheck.log",
    resources:
        mem_mb=800,
        runtime=15 + len(BATCHES),
    shell:
        "{STAGE} crosscheck > {log} 2>&1"
