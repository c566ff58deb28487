defaults: [files, _self_]

corpora: [ewt, esl]
