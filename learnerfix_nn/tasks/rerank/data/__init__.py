"""From corpora to candidate lists and edits whose worth is known."""
