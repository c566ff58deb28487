defaults: [files, _self_]

corpora: [clauses]
