defaults: [files, _self_]

corpora: [phrases]
