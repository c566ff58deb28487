# A sweep's jobs as a Slurm array, each on one GPU. Add your own hydra.launcher.partition.
defaults: [submitit_slurm, _self_]

timeout_min: 720
gpus_per_node: 1
cpus_per_task: 4
mem_gb: 32
max_num_timeout: 20  # How often a job that runs out of time is requeued. It resumes by itself.
setup:
  - export SRUN_CPUS_PER_TASK=$SLURM_CPUS_PER_TASK  # Since Slurm 22.05, srun does not inherit it.
