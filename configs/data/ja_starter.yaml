defaults: [files, _self_]

corpora: [ja_starter]
