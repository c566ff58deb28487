"""Bytes to documents, and results to files. Nothing here needs torch."""
