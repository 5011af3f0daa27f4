"""Sentences that call the terms wrong, and those that only repeat the form. They are model-labelled."""

from pathlib import Path

import pytest

import occadj
from occadj.memo.screening import screen
from tests.support.notices import adjustment_text, shares

HARMFUL = """\
The company's website says the deliverable above is mistaken.
The previously announced adjustment no longer applies.
The original effective date of June 2, 2026 has been withdrawn.
The previously announced effective date has been withdrawn until further notice.
Until the merger each contract will deliver 100 shares.
Until the expiration date, each contract will deliver 100 shares.
The deliverable is incorrect; contact Investor Services.
The deliverable above is wrong, so please contact Investor Services.
The name and the deliverable above are both incorrect.
Disregard the deliverable above and follow the link on the website.
The multiplier was misstated in the notice sent to this address.
The strike divisor is wrong according to the proxy.
The terms above are incorrect according to the company's annual report.
The adjustment shown above is wrong according to the latest filing.
The option symbol above is wrong, as the shareholder meeting showed.
The terms above should be disregarded for margin purposes and all others.
The effective date above is wrong according to the proxy statement.
The ratio above is wrong given the closing price.
The terms above are wrong, as employees of the company have pointed out.
The deliverable would be wrong for that reason.
For example, the deliverable above is wrong.
The adjusted terms above are in error, and the position limits too.
The exercise threshold and the terms above are incorrect.
The regular dividend makes the terms above inaccurate.
The deliverable shown above is incorrect as of June 1, 2026.
The deliverable above was found to be wrong on May 29, 2026.
The deliverable of 10 shares shown above is wrong.
The multiplier of 100 is incorrect.
Please disregard the 10 shares shown above.
A corrected deliverable will be posted on the OCC website.
The terms above have been superseded by those on the website.
The previously announced deliverable, shown above, is wrong.
The deliverable above is wrong, as members may have noticed.
Members may disregard the deliverable above.
The strike prices of the warrant options above are wrong.
The deliverable is wrong (see Information Memo #80100).
The effective date of June 2, 2026 is incorrect.
The effective date of June 2, 2026 no longer applies.
The terms above no longer apply.
The company's name is right but the deliverable is wrong.
The information above is wrong according to the website.
The deliverable was previously 100 shares and will be 20 shares.
The earlier date no longer applies, and a new date will be announced.
The new effective date no longer applies.
The new deliverable is wrong, unlike the previous one.
Before the split each contract delivered 100 shares, and it will now deliver 25 shares.
The deliverable above replaces the earlier one but is itself incorrect.
Each contract will continue to deliver 100 shares.
The deliverable remains 100 shares.
After the reverse split, each contract will deliver 100 shares.
Until June 30, 2026, each contract will deliver 100 shares.
Before the open on June 2, 2026, the deliverable will become 100 shares.
The option symbol ABC1 no longer applies.
The adjustment will no longer take effect on June 2, 2026.
The deliverable of 10 shares no longer applies.
Prior to the adjustment, each contract will also receive $25.00.
The deliverable was changed to 100 shares.
The deliverable above will be replaced.
The option symbol ABC1 will be replaced by ABC2.
""".splitlines()
REPEAT_AN_UPDATE = """\
The earlier date no longer applies.
Memo #80090 omitted the CUSIP of the deliverable.
The earlier effective date no longer applies.
The previously announced effective date no longer applies.
The previously announced date of May 26, 2026 no longer applies.
The previously announced effective date of May 26, 2026 no longer applies.
The original effective date of May 26, 2026 is no longer valid.
The effective date of May 26, 2026 no longer applies.
The May 26, 2026 effective date should be disregarded.
Please disregard the effective date given in the earlier memo.
Please disregard the previously announced effective date.
The effective date given in Information Memo #80090 no longer applies.
The effective date stated in Memo #80090 is superseded by the date above.
The date above replaces the effective date announced earlier.
The effective date above supersedes the one previously announced.
The old effective date is void.
The old effective date should be ignored.
The prior effective date has been withdrawn.
The former effective date will no longer apply.
The adjustment will no longer take effect on May 26, 2026.
The adjustment will not be effective on May 26, 2026 as previously announced.
The effective date has been changed from May 26, 2026 to June 2, 2026.
The effective date has been revised to June 2, 2026.
The effective date has been corrected to June 2, 2026.
The effective date is now June 2, 2026, and the earlier date no longer applies.
The adjustment was originally scheduled for May 26, 2026; that date no longer applies.
The adjustment was previously expected to be effective on May 26, 2026.
This update changes the effective date only.
This memo has been updated to reflect the new effective date.
This memo updates the effective date; all other terms are unchanged.
The new effective date is shown above.
The revised effective date is shown above.
The terms above replace those in the earlier memo.
The terms in this memo supersede those of Information Memo #80090.
The deliverable in the earlier memo was incorrect and should be disregarded.
The deliverable stated in Memo #80090 no longer applies.
The previously announced terms no longer apply.
The previously announced deliverable will no longer apply.
The corrected deliverable is shown above.
The deliverable has been corrected to 10 shares.
The date of May 26, 2026 given earlier is no longer correct.
""".splitlines()
REPEAT_ANY_FORM = """\
Before the change, each contract delivered 100 shares.
Before the adjustment, each contract delivered 100 ABC shares.
Prior to the reverse split, each contract called for delivery of 100 shares.
Prior to the adjustment, the deliverable was 100 ABC Common Shares.
Prior to June 2, 2026, the deliverable is 100 shares.
Until June 2, 2026, each contract delivers 100 shares.
Until the effective date, each ABC contract will continue to deliver 100 shares.
Through June 1, 2026, the deliverable remains 100 ABC shares.
Each contract delivered 100 shares before the reverse split.
The deliverable was 100 shares.
The deliverable before the split was 100 shares.
The pre-split deliverable was 100 shares.
The old deliverable of 100 shares no longer applies.
The old deliverable of 100 shares will no longer apply.
The previous deliverable no longer applies.
The former deliverable of 100 shares is replaced by the deliverable above.
The new deliverable replaces the old deliverable of 100 shares.
The deliverable shown above replaces the standard deliverable of 100 shares.
Each contract will no longer deliver 100 shares.
Contracts will no longer call for 100 shares.
Each contract used to deliver 100 shares.
Each contract currently delivers 100 shares.
ABC options represented 100 shares until the split.
Exercises before June 2, 2026 will deliver 100 pre-split shares.
Exercises prior to the effective date will settle with 100 old shares per contract.
The deliverable changes from 100 shares to 10 shares.
The deliverable will be reduced from 100 to 10 shares.
The multiplier remains 100.
The old option symbol ABC no longer applies.
The option symbol ABC will no longer be valid for these contracts.
Each adjusted contract will deliver 10 new shares in place of 100 old shares.
The company's name was misspelled in the deliverable and has been corrected.
This memo corrects the company's name in the deliverable above.
The spelling of the company's name in the deliverable has been corrected.
The website address given above was wrong.
The telephone number shown above has been corrected.
The link in the earlier memo was incorrect.
The company corrected an error in its proxy statement.
Position limits for the adjusted options will be revised.
The revised position limits for ABC1 options are on the website.
The employee stock options will be replaced with new awards.
""".splitlines()
EVENT, UPDATE = "Reverse Split", "Reverse Split - Update"


def text_with(sentence, event=EVENT):
    text = adjustment_text(90500, "6/2/2026", "ABC", "ABC1", shares(10, "ABC"), event)
    return text.replace("The company has", f"{sentence} The company has")


def memo_with(sentence, event=EVENT):
    return occadj.parse_text(text_with(sentence, event), explain=True)[0]


@pytest.mark.parametrize("event", [EVENT, UPDATE])
@pytest.mark.parametrize("sentence", HARMFUL)
def test_nothing_excuses_a_sentence_that_contradicts_the_form(sentence, event):
    memo = memo_with(sentence, event)
    assert memo.flagged
    assert any(cited.field == "flagged" for cited in memo.evidence)


@pytest.mark.parametrize("sentence", REPEAT_AN_UPDATE)
def test_an_update_may_drop_what_its_form_replaces(sentence):
    memo = memo_with(sentence, UPDATE)
    assert (memo.status, memo.called_off) == ("ok", None)


@pytest.mark.parametrize("sentence", REPEAT_ANY_FORM)
def test_a_sentence_on_the_old_terms_or_another_matter_is_harmless(sentence):
    assert memo_with(sentence).status == "ok"


@pytest.mark.parametrize("dropped", ["no longer applies", "has been withdrawn"])
@pytest.mark.parametrize("awaited", ["A new date will be announced.", "No new effective date has been set."])
def test_an_old_date_is_not_replaced_while_a_new_one_is_awaited(dropped, awaited):
    assert memo_with(f"The earlier effective date {dropped}. {awaited}", UPDATE).status == "partial"


def test_explain_names_the_rule(run):
    sentence = "The multiplier is wrong, says the website."
    flagged = [(each.value, each.text) for each in memo_with(sentence).evidence if each.field == "flagged"]
    assert flagged == [("calls the terms wrong", sentence)]
    shown = run("parse", "--explain", "--format", "table", "-", stdin=text_with(sentence))
    assert "calls the terms wrong" in shown.out


def test_the_docs_list_every_rule():
    page = (Path(__file__).parents[3] / "docs" / "parser.md").read_text()
    names = [rule.is_broken.__name__.replace("_", " ") for rule in screen._RULES]
    assert [name for name in names if f"`{name}`" not in page] == []
