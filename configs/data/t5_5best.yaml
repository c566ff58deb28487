defaults: [files, _self_]

corpora: [t5_5best]
