# No encoder: the task's own features alone.
