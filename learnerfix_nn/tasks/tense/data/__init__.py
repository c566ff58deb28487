"""From corrected essays to labelled verb phrases, with real errors or generated ones."""
