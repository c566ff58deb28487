defaults: [files, _self_]

corpora: [vue]
