"""What a learner is told about an English edit, for every task.

comparing.py   Parses each edited sentence before and after, which makes an edit a `Change` (changes.py)
joining.py     Makes one edit of those that make sense only together
classify.py    Names its category
reasons/       Choose its note, from what the sentence shows; explain.py tries them in turn
notes.toml     Has all the wording, in English and Japanese; catalogue.py fills it in
choosing.py    Keeps the edits that a user asked for, and makes hints of them
"""
