defaults: [files, _self_]

corpora: [verse]
