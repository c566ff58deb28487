defaults: [files, _self_]

corpora: [jsprimer]
