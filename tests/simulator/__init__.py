"""A small market that knows the truth, and tests that hold occadj to it.

`market` draws events, `adjusting` applies them to `contracts`, and `writing` turns them into memos, which are
not OCC's documents. `questions` pairs each command with its true answer.
The way to occadj is through `desks`.
"""
