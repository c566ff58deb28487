defaults: [files, _self_]

corpora: [esc]
