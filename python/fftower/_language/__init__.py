"""The functions of the tower language, with Python's types, by topic.

The package exports each of them, and the classes take them as methods of their first argument.
Those on words are in `_coding.py` and `_words.py`, since they take whole batches.
"""
