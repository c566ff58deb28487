defaults: [files, _self_]

corpora: [realec]
