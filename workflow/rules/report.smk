rule report:
    input:
        PLAN,
        CASES,
        "database.csv",
        "coefficients.json",
        "crosscheck.csv",
    output:
        "report.html",
    log:
        "logs/report.log",
    threads: 2
    resources:
        mem_mb=2000,
        runtime=15 + len(BATCHES),
    shell:
        "{STAGE} report {threads} > {log} 2>&1"


rule manifest:
    localrule: True
    input:
        PLAN,
        CASES,
        "database.csv",
        "coefficients.json",
        "crosscheck.csv",
        "report.html",
    output:
        "manifest.json",
    log:
        "logs/manifest.log",
    shell:
        "{STAGE} manifest > {log} 2>&1"
