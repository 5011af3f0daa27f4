"""What the shape of an option root says: `2WCC1` is a flex (2) of an adjusted (1) WCC option."""

_DIGITS = "0123456789"


def without_flex_prefix(root: str) -> str:
    return root.lstrip(_DIGITS)


def is_flex(root: str) -> bool:
    return root[0] in _DIGITS


def looks_adjusted(root: str) -> bool:
    return root[-1] in _DIGITS


def stem(root: str) -> str:
    return root.strip(_DIGITS)
