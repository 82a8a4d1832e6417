# A batch is named by a digest of its cases and of the solver's source, so the name says if it is current.
rule mesh:
    input:
        ancient(batch_file("{batch}", "jsonl")),
    output:
        batch_file("{batch}", "meshed"),
    log:
        "logs/mesh-{batch}.log",
    resources:
        mem_mb=600,
        runtime=lambda wildcards: BATCHES[wildcards.batch]["runtime"],
    shell:
        "{STAGE} mesh {wildcards.batch} > {log} 2>&1"
