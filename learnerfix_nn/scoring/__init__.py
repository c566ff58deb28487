"""Measures of how good an output is. Nothing here needs torch."""
