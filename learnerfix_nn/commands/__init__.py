"""What the commands of tasks and pipelines are made of. All of it is imported for `--help`, so it must stay light."""
