defaults: [files, _self_]

corpora: [wi]
