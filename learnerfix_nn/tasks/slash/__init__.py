"""Slash-reading material: English text cut into sense groups, in the style of a given book.

Yukino, Tanaka, Tomiura and Shibata, 統計的アプローチによる英語スラッシュ・リーディング教材の自動生成 (received 2006).

    2.1  What decides a slash        features.py
    2.2, 2.3  The probability model  model.py: OddsScorer; scores.py
    2.4, 3.3  The two SVMs           model.py: PairScorer
    4    The experiment              training.py
    Ours: an encoder, and styles     model.py: NeuralScorer
"""
