# For `gearstiff run STUDY -- --executor slurm`: what neither your arguments nor your profile set.
# Each rule declares its own memory and runtime.
executor: slurm
jobs: 100
latency-wait: 60  # a shared file system may show a job's output late
slurm-init-seconds-before-status-checks: 10
