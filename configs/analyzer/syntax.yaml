name: syntax  # A shipped syntax model, or a checkpoint folder.
