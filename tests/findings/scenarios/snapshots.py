"""OCC's report, a broker's deliverable, or terms entered by hand, beside the memos."""

from tests.findings.memos import REVERSE_SPLIT, settlements_report
from tests.findings.registry import triggers

TEN_SHARES_IN_JUNE = settlements_report("2023-06-15", "ABC1", "ABC", 10)


@triggers("SOURCES_DIFFER", exit=3)
def the_report_of_the_memos_own_day_differs(desk):
    report = settlements_report("2023-03-01", "ABC1", "ABC", 10)
    return desk("price ABC1 --quote ABC=50", REVERSE_SPLIT, report)


@triggers("SNAPSHOT_SUPERSEDES", exit=0)
def a_later_report_takes_over(desk):
    return desk("price ABC1 --quote ABC=50", REVERSE_SPLIT, TEN_SHARES_IN_JUNE)


@triggers("SNAPSHOT_CONTRADICTS", exit=3)
def an_export_gives_another_deliverable(desk):
    export = "Symbol,Quantity,Deliverable\nABC1240119C5,1,10 ABC\n"
    return desk("positions - --quote ABC=50 --as-of 2023-06-15", REVERSE_SPLIT, stdin=export)


@triggers("CHANGED_WITHOUT_MEMO", exit=3)
def a_position_is_held_across_the_report(desk):
    return desk("adjust ABC1240119C5 --since 2023-04-03", REVERSE_SPLIT, TEN_SHARES_IN_JUNE)


@triggers("CHANGED_LATER", exit=0)
def a_day_between_the_memo_and_the_report(desk):
    return desk("price ABC1 --quote ABC=50 --as-of 2023-05-01", REVERSE_SPLIT, TEN_SHARES_IN_JUNE)


@triggers("LISTED_IN_PART", exit=3)
def the_report_lists_one_component_of_two(desk):
    return desk("show ABC1", settlements_report("2023-06-15", "ABC1", "ABC", 10, components=2))


@triggers("MULTIPLIER_ASSUMED", exit=3)
def a_deliverable_that_looks_like_three_for_two(desk):
    return desk("price ABC1 --quote ABC=50", settlements_report("2023-06-15", "ABC1", "ABC", 150))
