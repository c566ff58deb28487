"""Building blocks that know tensors, and nothing of any task."""
