defaults: [files, _self_]

corpora: [rails]
