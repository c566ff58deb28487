defaults: [files, _self_]

corpora: [slash_starter]
