"""From corpora to training sentences: real errors, and generated ones."""
