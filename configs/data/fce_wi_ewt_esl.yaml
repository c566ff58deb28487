defaults: [files, _self_]

corpora: [fce, wi, ewt, esl]
