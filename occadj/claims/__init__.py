"""What the readers of a memo hand to the checks: claims, each with the span of the words that make it.

A reader is a generator. It yields its claims and returns its value, so a caller writes
`value = yield from read_something(...)`. Readers compare nothing, and checks read no text.
"""
