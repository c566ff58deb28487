# A sweep's jobs as a Slurm array, each on one GPU. Add your own hydra.launcher.partition.
defaults: [submitit_slurm, _self_]

timeout_min: 720
gpus_per_node: 1
cpus_per_task: 4
mem_gb: 32
