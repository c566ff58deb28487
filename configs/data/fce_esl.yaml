defaults: [files, _self_]

corpora: [fce, esl]
