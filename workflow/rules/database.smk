# The plan holds a digest of the package's source: an edit reruns this stage and all after it.
rule database:
    input:
        PLAN,
        CASES,
        [batch_file(batch, "solved") for batch in BATCHES],
    output:
        "database.csv",
    log:
        "logs/database.log",
    resources:
        mem_mb=800,
        runtime=15 + len(BATCHES),
    shell:
        "{STAGE} database > {log} 2>&1"
