"""From essays and treebanks to the right paths through a lattice."""
