defaults: [files, _self_]

corpora: [starter]
