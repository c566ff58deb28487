"""Several tasks in a row."""
