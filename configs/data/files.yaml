# Your own files or folders. Each of train, dev and test is one path or a [list].
corpora: []
train: null
dev: null  # Without it, part of train is set aside.
test: null
crowd: false  # Apply the noise filters to before/after pairs. Lang-8 always gets them.
