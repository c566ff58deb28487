"""The rules that stay beside the models. Each has a name and a switch, from `text.rules`.

A protection forbids an edit, and a rule of mechanics makes one. Whatever depends on meaning belongs to a model.
"""
