"""When the other memos give a withheld one away, by the market's own knowledge."""

_LEDGERS = ("settle", "settle_activity")


def ways_given_away(market, withheld):
    """Each way by name, with a test of the marks to which it applies."""
    held = next(each for each in market.classes if withheld in each.notices)
    later = held.notices[held.notices.index(withheld) + 1 :]
    ways = {}
    if withheld.form == "determination":
        return held, ways  # The estimate stands, and is in plain sight.
    if withheld.form == "cash in lieu":
        # No memo names the day of the sale, but the fraction is in plain sight: no cash may be made up.
        ways["cash left open"] = lambda mark: mark.question.command in _LEDGERS
    elif any(_tell_the_same(withheld, other) for other in market.notices):
        ways[f"another root's {withheld.form}"] = lambda mark: True
    if any(each.replaces is withheld for each in later):
        ways["replaced"] = lambda mark: True
    if reciting := [each for each in later if each.recites is withheld]:
        day, linked = withheld.after.day, _names_the_old_root(withheld, reciting)
        ways["recited"] = lambda mark: day <= (mark.truth.day if linked else mark.truth.since)
    return held, ways


def _tell_the_same(notice, other):
    return other is not notice and other.cause is notice.cause and other.form == notice.form


def _names_the_old_root(withheld, reciting):
    """A recital names only the new root, which another company's options may just as well have become.

    An earlier announcement names the old one. So does the subject of a settlement, if the share lives on.
    """
    if withheld.before.root == withheld.after.root or withheld.replaces:
        return True
    lives_on = withheld.before.is_standard and withheld.cause.company in withheld.after.shares
    return lives_on and any(each.form == "cash in lieu" for each in reciting)
