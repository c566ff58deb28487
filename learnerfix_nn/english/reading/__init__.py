"""From a text to its sentences and tokens, and from an edit of those back to the text."""
