defaults: [files, _self_]

corpora: [onestop, clear, fce, wi, ewt, esl]
