"""Spelling correction and part-of-speech tagging as one decision, on a lattice over the text's characters.

Sakaguchi, Mizumoto, Komachi and Matsumoto, 英語スペリング訂正と品詞タグ付けの結合学習, IPSJ SIG report 2012-NL-206
No. 8.

    2    Candidates for a misspelling    candidates.py, corpus_stats.py
    3    The joint lattice, and its CRF  lattice.py, features.py, node_scores.py, model.py, decoder.py
    4.1  Training data, and λ            data/supervision.py, learning/tuning.py
    4.2  Measures                        learning/evaluation.py
    Ours: the tagger, and more data      stacking.py, forms.py, data/generate.py
"""
