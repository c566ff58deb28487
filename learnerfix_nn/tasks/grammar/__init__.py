"""Grammatical error correction, by tagging each word with its edit.

Omelianchuk et al., "GECToR – Grammatical Error Correction: Tag, Not Rewrite", BEA 2020.

    Token-level transformations  tags.py, transforms.py
    The tagging model            model.py, proposals.py
    Iterative tagging            decoding.py, revision.py
    Training in stages           data/curriculum.py, learning/training.py
    Inference tweaks             learning/tuning.py
    Ours: generated errors       data/patterns.py, data/by_kind.py, data/kinds/
    Ours: learning from teachers data/targets.py, learning/distillation.py
    Ours: spelling in one pass   spellings.py
"""
