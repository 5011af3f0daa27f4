"""The check digit of a CUSIP, against python-stdnum's."""

import random
import string

from stdnum.cusip import calc_check_digit

from occadj.memo.checks.arithmetic import _recomputed_cusip


def test_the_check_digit_agrees_with_stdnum():
    chance = random.Random(0)
    for _ in range(2000):
        stem = "".join(chance.choices(string.digits + string.ascii_uppercase, k=8))
        assert _recomputed_cusip(f"{stem}0") == stem + calc_check_digit(stem)
