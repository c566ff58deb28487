#!/bin/bash
# One model on several nodes: sbatch examples/train.sbatch experiment=tense_gpu output_dir=runs/big
# The same command continues the run. output_dir and $LEARNERFIX_CACHE must be on a disk that all nodes share.
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=4
#SBATCH --gpus-per-node=4
#SBATCH --cpus-per-task=4
#SBATCH --time=12:00:00
#SBATCH --signal=USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

MASTER_ADDR=$(scontrol show hostnames "$SLURM_JOB_NODELIST" | sed -n 1p)
export MASTER_ADDR MASTER_PORT=${MASTER_PORT:-29500} WORLD_SIZE=$SLURM_NTASKS HF_HUB_OFFLINE=1

# Slurm starts each process itself, with no launcher between, so its warning reaches them and they save.
status=0
srun --cpus-per-task="$SLURM_CPUS_PER_TASK" \
    bash -c 'RANK=$SLURM_PROCID LOCAL_RANK=$SLURM_LOCALID exec learnerfix train resume=true "$@"' - \
    "output_dir=runs/slurm-$SLURM_JOB_ID" "$@" || status=$?

if [ "$status" -eq $((128 + $(kill -l USR1))) ]; then  # Out of time, and saved.
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
