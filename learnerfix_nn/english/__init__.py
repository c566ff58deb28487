"""Knowledge of English that tasks share."""
