# Your own files or folders. Each of train, dev and test is one path or a [list].
corpora: []
train: null
dev: null  # Without it, part of train is set aside.
test: null
limit: null  # Use only the first so many training documents.
crowd: false  # Apply the noise filters to before/after pairs. Lang-8 always gets them.
hub: null  # A data set on the Hugging Face Hub,
subset: null  # and its configuration, if it has several.
columns: {before: null, after: null, text: null, id: null}  # Of that, Parquet or save_to_disk data, if named otherwise.
