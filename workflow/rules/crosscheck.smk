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
    threads: 2
    resources:
        mem_mb=800,
        runtime=15 + len(BATCHES),
    shell:
        "{STAGE} crosscheck {threads} > {log} 2>&1"
