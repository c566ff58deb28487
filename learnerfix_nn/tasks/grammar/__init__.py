"""Corrections of every kind, by an edit tagger after GECToR (Omelianchuk et al. 2020)."""
