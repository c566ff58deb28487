# What training and evaluation share.
data_root: null  # Else $LEARNERFIX_DATA, else the user's cache folder.
device: null  # By default a GPU if there is one. Such as cpu or cuda:1.
precision: auto  # fp32, bf16, fp16 for a GPU without bf16, or auto: bf16 where the processor has it.

# The programs write to output_dir themselves, so that several processes share one folder.
hydra:
  output_subdir: null
  run:
    dir: .
  sweep:
    dir: ${output_dir}  # Each job of --multirun gets a numbered folder in it.
