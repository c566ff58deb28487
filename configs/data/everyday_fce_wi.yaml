defaults: [files, _self_]

corpora: [tatoeba, common_voice, stories, onestop, clear, fce, wi]
