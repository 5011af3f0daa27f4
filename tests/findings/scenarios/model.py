"""Model values."""

from tests.findings.registry import triggers

# The shares are worth 2.00, and the cash 0.50.
QLN = "--deliverable '10 QLN + $50' --quote QLN=20 --as-of 2026-06-15"


@triggers("MODEL_OF_EXPIRED", exit=0, says="2026-06-12")
def an_expired_option(desk):
    return desk(f"price QLN1260612C2 {QLN} --vol 35%")


@triggers("MODEL_NEEDS_EXPIRATION", exit=3)
def an_option_without_an_expiration(desk):
    return desk(f"price QLN1 --call --strike 2 {QLN} --vol 35%")


@triggers("BINARY_NOT_MODELLED", exit=3, says="XSPBW")
def a_binary_option(desk):
    return desk("price XSPBW270615C600 --deliverable '100 XSP' --quote XSP=600 --as-of 2026-06-15 --vol 20%")


@triggers("MODEL_FAILED", exit=3)
def rates_that_overflow(desk):
    terms = "--deliverable '10 QLN + $50' --quote QLN=20 --as-of 1980-01-02"
    return desk(f"price QLN1680615C0.5 {terms} --vol 35% --rate -1000%")


@triggers("VOLATILITY_INDEX", exit=3, says="VIX")
def an_option_on_vix(desk):
    return desk("price VIX270615C20 --deliverable '100 VIX' --quote VIX=18 --as-of 2026-06-15 --vol 80%")


@triggers("NO_OPTION_QUOTE", exit=0, says="no bid or ask above 0")
def a_bid_of_nothing(desk):
    return desk(f"price QLN1270615C9 {QLN} --greeks --bid 0")


@triggers("QUOTE_TOO_LOW", exit=0, says="over 1.5")
def a_put_below_parity(desk):
    return desk(f"price QLN1270615P4 {QLN} --greeks --bid 1.00 --ask 1.10")


@triggers("QUOTE_TOO_HIGH", exit=0, says="2.01")
def a_call_above_the_shares(desk):
    return desk(f"price QLN1270615C4 {QLN} --greeks --ask 2.01")


@triggers("VOLATILITY_HAS_NO_EFFECT", exit=0, says="cash covers the strike")
def cash_that_covers_the_strike(desk):
    return desk(f"price QLN1270615C0.5 {QLN} --greeks --bid 2")
