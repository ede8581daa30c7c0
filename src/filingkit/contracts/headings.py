"""The names that exchanges give a term, at the head of a column or the start of a row."""

import re
from functools import cache

_TICK = (
    r"(?:tick|ticks|min(?:imum)? (?:\w+ ){0,2}(?:fluct\w*|flux|increments?|movements?|move|change|tick|variation)"
    r"|price (?:increments?|fluctuations?|step)|mpf|mpi)"
)
_WORTH = (
    rf"(?:{_TICK} (?:\w+ )?(?:value|worth)|(?:value|worth|dollars?) (?:of|per) (?:\w+ ){{0,2}}(?:{_TICK}|increment))"
)
_BOTH = r"(?:size|increment|fluctuation|tick) (?:and|&|/) (?:tick )?value"

# The first that fits wins. A term of None is a heading that only looks like a later one.
_HEADINGS: tuple[tuple[str | None, str], ...] = (
    (
        None,
        r"\b(?:strikes?|exercise price|tas|btic|fee|fees|margin|volume|open interest|aggregat\w+|ratio|window|time"
        r"|period)\b",
    ),
    ("block_tick", rf"^block.*{_BOTH}"),
    ("tick", _BOTH),
    ("block_tick_value", rf"block.*{_WORTH}|{_WORTH}.*block"),
    ("spread_tick_value", rf"spread.*{_WORTH}|{_WORTH}.*spread"),
    ("settlement_tick_value", rf"settlement.*{_WORTH}"),
    ("tick_value", _WORTH),
    ("block_tick", rf"block.*\b{_TICK}\b|\b{_TICK}\b.*block"),
    ("spread_tick", rf"spread.*\b{_TICK}\b|\b{_TICK}\b.*spread"),
    ("settlement_tick", rf"settlement (?:price )?(?:quotation|increment|{_TICK})\b"),
    ("tick", rf"\b{_TICK}\b"),
    ("block_minimum", r"\bblock\b.*\b(?:min\w*|threshold|size|quantity)|\bmin\w* block"),
    ("multiplier", r"multiplier|^(?:index )?point value$|^value (?:per|of) (?:\w+ ){0,2}point$"),
    (
        "size",
        r"^(?:(?:contract|lot|trade|trading|futures) )?(?:size|units?|quantity)$|^contract (?:value|amount)$"
        r"|^units? of trad\w+$"
        r"|^(?:contract|lot) (?:size|unit)\b|^notional",
    ),
    ("conversion", r"^conversion"),
    (None, r"accountab.*limit|limit.*accountab|accountab.* all\b|\ball .*accountab"),
    ("accountability_level", r"accountab"),
    ("spot_month_limit", r"spot.*limit|limit.*spot"),
    ("single_month_limit", r"(?:single|one) month.*limit|limit.*(?:single|one) month"),
    ("position_limit", r"^(?:speculative )?(?:position )?limits?$|all months?.*limit|limit.*all months?"),
    ("reportable_level", r"^report(?:able|ing) (?:position )?(?:level|threshold)"),
    ("deliverable_supply", r"^(?:estimated )?deliverable supply"),
    ("daily_price_limit", r"^daily (?:price )?limits?$|^price limits?$"),
    ("levels.ncr", r"^ncr$|^no cancellation range|^non reviewable range"),
    ("levels.rl", r"^rl$|^reasonab\w+ limit"),
    ("levels.ipl", r"^ipl(?: amount)?$|^interval price limit(?: amount)?$"),
    ("levels.cslor", r"^cslor$|stop limit order range"),
    (
        "symbol",
        r"^(?:(?:contract|product|commodity|exchange|trading|ticker|(?:cme )?globex|clearing|futures) )?"
        r"(?:symbol|code|ticker)s?$",
    ),
    (
        "name",
        r"^(?:(?:contract|product|futures|full|instrument) )?(?:name|title)$|^(?:futures )?(?:contracts?|products?"
        r"|instruments?|futures?)$",
    ),
    ("exchange", r"^exchange$"),
    ("family", r"^(?:product )?(?:family|group)$"),
    ("rule", r"^(?:rule|rulebook chapter|chapter)(?: number| no)?$"),
    ("description", r"^(?:contract |product )?description$"),
    ("currency", r"^(?:(?:contract|trading|settlement) )?(?:currency|ccy)$"),
    ("quotation", r"^(?:trading |price ){0,2}(?:quotation|quote)$"),
    (
        "months",
        r"^(?:contract|listed|delivery|trading) (?:months|series)$|^months(?: listed)?$|^list(?:ed contracts"
        r"|ing (?:schedule|cycle|convention))$",
    ),
    ("hours", r"^(?:trading )?hours$"),
    (
        "last_trading_day",
        r"^last trad(?:e|ing) da(?:y|te)$|^termination of trading$|^expir(?:y|ation)(?: da(?:y"
        r"|te))?$",
    ),
    ("final_payment", r"^final payment(?: da(?:y|te))?$"),
    ("final_settlement", r"^final settlement(?: price)?$|^floating price$"),
    ("daily_settlement", r"^daily settlement(?: price)?$"),
    ("settlement", r"^settlement(?: method| type)?$|^delivery (?:method|type)$"),
    ("calendar", r"^(?:last trading day |holiday )?calendar$|^business days$"),
    ("delivery.grade", r"^(?:deliverable )?grades?(?: and quality)?$"),
    ("delivery.location", r"^delivery (?:locations?|points?)$"),
)
NAME_A_CONTRACT = ("index", "description", "commodity", "underlying", "market")
"""Headings that do so in a table with symbols and no column of names."""


def plain_heading(text: str) -> str:
    """Without case, punctuation, footnote signs, or a unit in brackets."""
    text = re.sub(r"\([^()]*\)|\[[^\[\]]*\]", " ", text.casefold()).replace("/", " / ")
    return " ".join(re.sub(r"[^\w&/]|_|(?<=[a-z])\d$", " ", text).split())


@cache
def _compiled() -> list[tuple[str | None, re.Pattern[str]]]:
    return [(term, re.compile(pattern)) for term, pattern in _HEADINGS]


@cache
def term_headed(text: str) -> str | None:
    heading = plain_heading(text)
    if len(heading.split()) > 9:
        return None
    if heading == "tick" and re.search(r"\((?:block|spread)", text, re.IGNORECASE):
        return "block_tick" if "block" in text.casefold() else "spread_tick"
    return next((term for term, pattern in _compiled() if pattern.search(heading)), None)
