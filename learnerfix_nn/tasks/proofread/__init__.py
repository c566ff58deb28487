"""Japanese proofreading from a team's own past corrections: retrieve, check, rewrite.

Cheng and Nagase, オフショア開発向けの事例ベース日本語自動校正システムの構築.

    2.1  The history of corrections  cases.py, analysed_cases.py, precedents.py, overriding.py, data/
    2.2  The whole flow              predictor.py, suggesting.py
    2.3  Step 3: retrieval           rules.py, case_index.py, retriever.py, proposals.py
    2.3  Step 4: the check, α and β  features.py, contexts.py; formula.py as published, model.py as ours
    2.3  Step 5: rewriting           rewrite.py, document.py
    3    The simulation              learning/evaluation.py
    Ours: reading the result         result_check.py
    Ours: slips, with no history     slips/
    Ours: edits that need no model   remembered.py, dictionary.py, terms.py, patterns.py; and guard.py
"""
