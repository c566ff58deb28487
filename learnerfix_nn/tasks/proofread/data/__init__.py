"""From wherever a team keeps its corrections to a history of cases."""
