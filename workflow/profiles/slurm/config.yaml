# Used by `gearstiff run STUDY -- --executor slurm`. Each rule declares its own memory and runtime.
executor: slurm
jobs: 100
latency-wait: 60  # a shared file system may show a job's output late
slurm-init-seconds-before-status-checks: 10
