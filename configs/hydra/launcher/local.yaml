# A sweep's jobs as processes on this machine, all at once, through submitit.
defaults: [submitit_local, _self_]

timeout_min: 1440
