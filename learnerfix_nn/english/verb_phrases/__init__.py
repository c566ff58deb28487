"""Finite verb phrases: finding them in a parse, reading their tense, and writing them in another."""
