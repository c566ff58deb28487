"""Japanese proofreading from a team's own past corrections: retrieve, check, rewrite."""
