"""Training the model, tuning it on dev, and measuring it."""
