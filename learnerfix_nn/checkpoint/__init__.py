"""Trained models on disk, as plain data."""
