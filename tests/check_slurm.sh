#!/usr/bin/env bash
# Pre-empts a job of the sbatch script and one of a submitit sweep. Each must end with an unbroken run's weights.
# It needs Slurm with two CPUs, `learnerfix` on the PATH, and a $TMPDIR that the nodes share. One node will do.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export LEARNERFIX_CACHE=$work/cache OMP_NUM_THREADS=1

head -n 100 "$checkout/learnerfix_nn/corpora/starter/phrase.txt" > book.txt
settings=(experiment=slash_paper data=files data.train=book.txt analyzer=syntax-fast device=cpu precision=fp32
    trainer.epochs=12 trainer.patience=12 trainer.batch_tokens=48)
learnerfix train "${settings[@]}" output_dir=unbroken

# await FILE: a requeued job may not start at once, unless it is told to.
await() {
    for _ in $(seq 3000); do
        [ -e "$1" ] && return
        for job in $(squeue --me --noheader --states=PENDING --name=check-slurm --format=%i); do
            scontrol update "JobId=$job" StartTime=now || true
        done
        sleep 0.2
    done
    echo "$1 never appeared" >&2
    find . \( -name '*.out' -o -name '*.err' \) -exec tail {} + >&2
    exit 1
}

# preempt FOLDER SIGNAL
preempt() {
    await "$1/state.safetensors"
    scancel --me --name=check-slurm --signal="$2"
    await "$1/metrics.json"
    [ "$(grep -c '"command"' "$1/provenance.json")" -eq 2 ] || { echo "$1 was not resumed once" >&2; exit 1; }
    cmp "$1/checkpoint/model.safetensors" unbroken/checkpoint/model.safetensors
    echo "$1 was requeued, and ended with the same weights"
}

grep -v gpus-per-node "$checkout/examples/train.sbatch" > train.sbatch
sbatch --job-name=check-slurm --nodes=1 --ntasks-per-node=1 --cpus-per-task=2 train.sbatch "${settings[@]}" output_dir=batch
preempt batch USR1

learnerfix train --multirun hydra/launcher=slurm hydra.launcher.name=check-slurm hydra.launcher.gpus_per_node=null \
    hydra.launcher.cpus_per_task=2 hydra.launcher.mem_gb=2 "${settings[@]}" output_dir=sweep &
preempt sweep/0 USR2
wait $!
