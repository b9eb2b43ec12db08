#!/bin/sh
# One shard of a search or a simulation for each task of a Slurm job array:
#
#   sbatch --wait --array=1-16 shards.sbatch simulate code.tower --errors 24..30 --trials 100000
#   fftower merge part-*.jsonl
#
# A task that is stopped resumes from its checkpoint: submit it again with SHARDS=16 in the environment.
#SBATCH --job-name=fftower
#SBATCH --output=part-%a.log
#SBATCH --requeue
exec fftower "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_MAX}" -o "part-$SLURM_ARRAY_TASK_ID.jsonl"
