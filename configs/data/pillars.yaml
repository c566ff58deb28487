defaults: [files, _self_]

corpora: [pillars]
