rule solve:
    input:
        batch_file("{batch}", "meshed"),
    output:
        batch_file("{batch}", "solved"),
    log:
        "logs/solve-{batch}.log",
    resources:
        mem_mb=lambda wildcards: BATCHES[wildcards.batch]["mem_mb"],
        runtime=lambda wildcards: BATCHES[wildcards.batch]["runtime"],
    shell:
        "{STAGE} solve {wildcards.batch} > {log} 2>&1"
