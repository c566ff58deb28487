"""Choosing among a grammar corrector's candidates, or merging the best of their edits.

Mizumoto and Matsumoto, "Discriminative Reranking for Grammatical Error Correction with Statistical Machine
Translation", NAACL 2016. The sections are those of its Japanese version.

    1  N-best lists, and their oracle  nbest_list.py, data/gold.py
    2  The perceptron (figure 1)       model.py, layers/perceptron.py
    2  The score, with β (equation 1)  decoding.py
    2  The features (table 2)          sparse.py
    3  The experiment                  learning/training.py, learning/evaluation.py
    Ours: scoring edits                cross_encoder.py, edit_scorer.py, neural_features.py, tagger_features.py
    Ours: merging them                 combiner.py
"""
