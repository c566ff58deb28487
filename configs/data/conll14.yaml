defaults: [files, _self_]

corpora: [conll14]
