"""Knowledge of Japanese that tasks share."""
