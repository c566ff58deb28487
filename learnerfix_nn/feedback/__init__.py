"""From an English edit to its category and its note for the learner, for every English task."""
