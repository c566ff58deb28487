defaults: [files, _self_]

corpora: [esl]
