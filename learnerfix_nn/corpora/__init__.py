"""Corpora of every format as one `datasets` schema, and what is derived from them."""
