"""Verb tense correction, as sequence labelling over an essay's verb phrases.

Tajiri, Komachi and Matsumoto, "Tense and Aspect Error Correction for ESL Learners Using Global Context", ACL 2012.
The sections are those of its first version, 大域的文脈情報を用いた英語時制誤りの検出と訂正 (言語処理学会 2012).

    2    A corpus of tense errors     data/labels.py, on the phrases of english/verb_phrases/
    3.1  The features                 features.py: describe
    3.2  Their templates              features.py: TEMPLATES
    3.3  The CRF, and T-CRF           model.py, decoding.py
    4    Baselines and measures       model.py: ModelSettings; learning/gold.py
    Ours: an encoder, and the tagger  windows.py, states.py, stacking.py, data/generate.py, data/lone_sentences.py
"""
