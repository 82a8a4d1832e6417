#!/usr/bin/env bash
# Runs the paper study on a real one-node Slurm and checks that it equals a local run.
# As root on Debian, after `make setup`. The cluster lives in a private network with loopback only.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)

if [ "${1:-}" != --inside ]; then
  command -v slurmctld >/dev/null && command -v ip >/dev/null || { apt-get -qq update; apt-get -qq install -y slurmctld slurmd slurm-client munge iproute2; }
  "$root/.venv/bin/pip" install --quiet --constraint "$root/constraints.txt" --editable "$root[slurm]"
  exec unshare --net --uts --pid --fork --mount-proc "$0" --inside
fi

ip link set lo up
# Slurm resolves names only on a host that has an address beside 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
hostname localhost
work=$(mktemp -d)
chmod 755 "$work"
trap 'status=$?; [ $status = 0 ] || { squeue --states=all; tail -n 20 "$work"/*.log "$work"/cluster/.snakemake/slurm_logs/*/*/*.log || true; }; rm -rf "$work"' EXIT
cd "$work"
mkdir state spool etc

# The plugin hides SLURM_CONF from jobs. This mount is seen only inside the trial.
mount --bind etc /etc/slurm
cat >etc/slurm.conf <<CONF
ClusterName=trial
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdLogFile=$work/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=main Nodes=localhost Default=YES State=UP
CONF
echo CgroupPlugin=cgroup/v1 >etc/cgroup.conf
mungekey --create --keyfile munge.key
munged --force --key-file munge.key --socket "$work/munge.socket" --pid-file munge.pid --log-file munge.log --seed-file munge.seed
slurmctld
slurmd
for _ in $(seq 30); do [ "$(sinfo -h -o %t)" = idle ] && break; sleep 1; done
sinfo

gearstiff=$root/.venv/bin/gearstiff
timeout "${SLURM_TRIAL_SECONDS:-1200}" "$gearstiff" run paper --out cluster -- --executor slurm
squeue --states=all --format "%.4i %.12T %.8m %.10l %k"
[ "$(squeue -h --states=COMPLETED | wc -l)" -ge 8 ]
"$gearstiff" run paper --out local
cmp local/database.csv cluster/database.csv
"$gearstiff" verify cluster local
echo "The database from Slurm is identical to the local one."
