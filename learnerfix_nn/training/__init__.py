"""The one training loop. It knows tasks only through `Training`."""
