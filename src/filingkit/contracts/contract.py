"""The built-in terms of a contract, each declared once.

The schema, the specification, import and export, the redline of terms, the check of a filing's route and the manual's
table all follow from these entries. `declarations.Declaration` says what each part of an entry means.
"""

from typing import Annotated

from filingkit.contracts import fields as f
from filingkit.contracts.declarations import (
    Declaration,
    HeadingPattern,
    Nature,
    NotPrinted,
    OwnRow,
    Worded,
    declared_terms,
)
from filingkit.contracts.declarations import TermPath as TermPath
from filingkit.contracts.legs import Legs
from filingkit.contracts.quantities.arithmetic import value_of_tick
from filingkit.contracts.quantities.currencies import Currency
from filingkit.contracts.quantities.values import Amount, Notional, Points, Price, TickValue

# Pieces of the headings that others give to ticks and their values.
_TICK = r"""(?x:
    ticks?
    | min(?:imum)?\ (?:\w+\ ){0,2}
      (?:fluct\w*|flux|increments?|movements?|move|change|tick|variation)   # minimum price fluctuation
    | price\ (?:increments?|fluctuations?|step)                             # price step
    | mpf | mpi
)"""
_TICK_VALUE = rf"""(?x:
    {_TICK}\ (?:\w+\ )?(?:value|worth)                                              # tick value
    | (?:value|worth|dollars?)\ (?:of|per)\ (?:\w+\ ){{0,2}}(?:{_TICK}|increment)   # value of one tick
)"""
_TICK_AND_VALUE = r"(?:size|increment|fluctuation|tick) (?:and|&|/) (?:tick )?value"

_TICK_ROW = "Minimum price fluctuation"

KNOWN_LEVELS = {
    "ncr": Declaration(
        "No-cancellation range",
        meaning="How far from the market a trade may be and still stand.",
        example="$0.50 per barrel",
        printed=Worded("limits", "No-cancellation range"),
        nature=Nature.CANCELLATION_RANGE,
        heading_pattern=HeadingPattern(r"^ncr$|^no cancellation range|^non reviewable range"),
    ),
    "rl": Declaration(
        "Reasonability limit",
        meaning="How far from the market an order may be and still be accepted.",
        example="$0.75 per barrel",
        printed=Worded("limits", "Reasonability limit"),
        heading_pattern=HeadingPattern(r"^rl$|^reasonab\w+ limit"),
    ),
    # These two have no label of ours: each exchange names them under its own `levels`.
    "ipl": Declaration(
        "",
        meaning="The interval price limit: how far the price may move in a short interval.",
        example="$1.00 per barrel",
        printed=Worded("limits", "The level's name"),
        heading_pattern=HeadingPattern(r"^ipl(?: amount)?$|^interval price limit(?: amount)?$"),
    ),
    "cslor": Declaration(
        "",
        meaning="The calendar spread stop limit order range: how far a stop order's limit may be from its stop.",
        example="$0.25 per barrel",
        printed=Worded("limits", "The level's name"),
        heading_pattern=HeadingPattern(r"^cslor$|stop limit order range"),
    ),
}


class Option(f.Record):
    """The parts of the term `option`."""

    underlying: f.Line | None = Declaration(
        "Underlying",
        meaning="The symbol of the future that the option is written on or hedged with.",
        example="CRN",
        printed=Worded("option", "Underlying"),
    ).optional()
    style: Annotated[str, f.one_of("European", "American", "Asian")] | None = Declaration(
        "Option style",
        meaning="Whether the option is European, American or Asian.",
        example="European",
        printed=Worded("option", "Option style"),
    ).optional()
    automatic_exercise: f.YesNo | None = Declaration(
        "Automatic exercise",
        meaning="Whether an option that is in the money at expiry is exercised without notice.",
        example="yes",
        printed=Worded("option", "Exercise"),
    ).optional()
    exercise_ticks: f.Whole | None = Declaration(
        "Exercise threshold in ticks",
        meaning="How many ticks in the money an option must be, to be exercised automatically.",
        example="2",
        printed=Worded("option", "Exercise", when="option.automatic_exercise"),
    ).optional()
    manual_override: f.YesNo | None = Declaration(
        "Manual override",
        meaning="Whether a holder may override automatic exercise.",
        example="no",
        printed=Worded("option", "Exercise"),
    ).optional()
    reference_price: f.Passage | None = Declaration(
        "Reference price",
        meaning="The price that the strike price is compared with at expiry.",
        example="The final settlement price of the underlying future.",
        printed=Worded("option", "Reference price"),
    ).optional()
    strikes_each_side: f.Whole | None = Declaration(
        "Strikes each side",
        meaning="The least number of strike prices that are listed above the money, and again below it.",
        example="10",
        printed=Worded("option", "Strike prices"),
        nature=Nature.STRIKE_LISTING,
    ).optional()
    strike_interval: f.TickTerm | None = Declaration(
        "Strike interval",
        meaning="How far apart the listed strike prices are.",
        example="$0.05 per barrel",
        printed=Worded("option", "Strike prices"),
        nature=Nature.STRIKE_LISTING,
        unreadable_cell="house row",
        is_price_move=True,
    ).optional()
    user_strike_interval: f.TickTerm | None = Declaration(
        "User-defined strike interval",
        meaning="The step in which traders may set strike prices of their own.",
        example="$0.01 per barrel",
        printed=Worded("option", "Strike prices"),
        nature=Nature.STRIKE_LISTING,
        unreadable_cell="house row",
        is_price_move=True,
    ).optional()


class Delivery(f.Record):
    """The parts of the term `delivery`."""

    grade: f.Passage | None = Declaration(
        "Deliverable grade",
        meaning="The quality of the commodity that may be delivered.",
        example="Light sweet crude oil with at most 0.42% sulfur.",
        printed=OwnRow("delivery"),
        nature=Nature.DELIVERY_STANDARD,
        heading_pattern=HeadingPattern(r"^(?:deliverable )?grades?(?: and quality)?$"),
    ).optional()
    location: f.Passage | None = Declaration(
        "Delivery location",
        meaning="The places or facilities at which delivery may be made.",
        example="Any approved terminal in Cushing, Oklahoma.",
        printed=OwnRow("delivery"),
        nature=Nature.DELIVERY_FACILITY,
        heading_pattern=HeadingPattern(r"^delivery (?:locations?|points?)$"),
    ).optional()
    method: f.Passage | None = Declaration(
        "Delivery method",
        meaning="How the commodity passes from seller to buyer.",
        example="By transfer in tank.",
        printed=OwnRow("delivery"),
    ).optional()
    first_notice_day: f.DayTerm | None = Declaration(
        "First notice day",
        meaning="The first day on which a seller may give notice of delivery.",
        example="last business day of the month before the contract month",
        printed=OwnRow("delivery"),
    ).optional()
    last_notice_day: f.DayTerm | None = Declaration(
        "Last notice day",
        meaning="The last day on which a seller may give notice of delivery.",
        example="1 business day after the last trading day",
        printed=OwnRow("delivery"),
    ).optional()
    first_delivery_day: f.DayTerm | None = Declaration(
        "First delivery day",
        meaning="The first day on which delivery may be made.",
        example="first business day of the contract month",
        printed=OwnRow("delivery"),
    ).optional()
    last_delivery_day: f.DayTerm | None = Declaration(
        "Last delivery day",
        meaning="The day by which delivery must be complete.",
        example="last business day of the contract month",
        printed=OwnRow("delivery"),
    ).optional()


class Contract(f.Record):
    """A contract's terms, for some of its contract months."""

    # Which contract it is

    exchange: f.Code = Declaration(
        "Exchange",
        meaning="The code, in filingkit.yaml, of the exchange that lists the contract.",
        example="XMPL",
        printed=NotPrinted("the letterhead names the exchange"),
        nature=Nature.IDENTITY,
        heading_pattern=HeadingPattern(r"^exchange$"),
    ).required()
    symbol: f.Code = Declaration(
        "Symbol",
        meaning="The contract's code. No two contracts of an exchange may share one.",
        example="OIL",
        printed=Worded("identity", "Contract symbol"),
        nature=Nature.IDENTITY,
        heading_pattern=HeadingPattern(
            r"^(?:(?:contract|product|commodity|exchange|trading|ticker|(?:cme )?globex|clearing|futures) )?"
            r"(?:symbol|code|ticker)s?$"
        ),
        unreadable_cell="refuse",
        is_unique=True,
    ).required()
    name: f.Line = Declaration(
        "Name",
        meaning="The contract's full name, as every document prints it.",
        example="Crude Oil Futures",
        printed=NotPrinted("it is the title above the rows"),
        nature=Nature.WORDING,
        heading_pattern=HeadingPattern(
            r"^(?:(?:contract|product|futures|full|instrument) )?(?:name|title)$"
            r"|^(?:futures )?(?:contracts?|products?|instruments?|futures?)$"
        ),
        unreadable_cell="refuse",
        is_unique=True,
    ).required()
    family: f.Line | None = Declaration(
        "Family",
        meaning="A name of your own for contracts that a chapter prints, or a filing amends, together.",
        example="crude",
        printed=NotPrinted("it only groups contracts in the workspace"),
        nature=Nature.IDENTITY,
        heading_pattern=HeadingPattern(r"^(?:product )?(?:family|group)$"),
    ).optional()
    rule: f.Line | None = Declaration(
        "Rule",
        meaning="The number of the rule or chapter that holds the contract's terms.",
        example="7.10",
        printed=NotPrinted("it numbers the rule in which the specification stands"),
        nature=Nature.WORDING,
        heading_pattern=HeadingPattern(r"^(?:rule|rulebook chapter|chapter)(?: number| no)?$"),
        is_unique=True,
    ).optional()
    description: f.Passage | None = Declaration(
        "Description",
        meaning="What the contract is, in a sentence or two. Left out, it is written from the legs.",
        example="A monthly future on light sweet crude oil.",
        printed=Worded("identity", "Description"),
        nature=Nature.WORDING,
        heading_pattern=HeadingPattern(r"^(?:contract |product )?description$"),
    ).optional()

    # Its size and prices

    currency: f.CurrencyTerm | None = Declaration(
        "Currency",
        meaning='The currency of its prices. It decides what "$" and "cents" mean in the other terms.',
        example="USD",
        printed=Worded("size", "Currency"),
        heading_pattern=HeadingPattern(r"^(?:(?:contract|trading|settlement) )?(?:currency|ccy)$"),
        unreadable_cell="refuse",
    ).optional()
    size: f.SizeTerm | None = Declaration(
        "Contract size",
        meaning="How much one contract is for: a quantity, a sum times an index, or a face value.",
        example="1,000 barrels",
        printed=Worded("size", "Contract size"),
        heading_pattern=HeadingPattern(
            r"^(?:(?:contract|lot|trade|trading|futures) )?(?:size|units?|quantity)$"
            r"|^contract (?:value|amount)$|^units? of trad\w+$|^(?:contract|lot) (?:size|unit)\b|^notional"
        ),
    ).optional()
    conversion: f.ConversionTerm | None = Declaration(
        "Conversion",
        meaning="The factor between two kinds of unit, where the size or a leg is in one and the price in the other.",
        example="1 metric ton = 6.35 barrels",
        printed=Worded("size", "Conversion"),
        heading_pattern=HeadingPattern(r"^conversion"),
    ).optional()
    quotation: f.TickTerm | None = Declaration(
        "Trading quotation",
        meaning="The step to which prices are shown.",
        example="$0.01 per barrel",
        printed=Worded("prices", "Trading quotation"),
        heading_pattern=HeadingPattern(r"^(?:trading |price ){0,2}(?:quotation|quote)$"),
        unreadable_cell="prose",
        may_follow_tick=True,
    ).optional()
    tick: f.TickTerm | None = Declaration(
        "Tick",
        meaning="The least step by which the price can move.",
        example="$0.01 per barrel",
        printed=Worded("prices", _TICK_ROW, when="tick"),
        nature=Nature.TICK,
        heading_pattern=HeadingPattern(rf"\b{_TICK}\b|{_TICK_AND_VALUE}"),
        is_tick=True,
    ).optional()
    tick_value: f.TickValueTerm | None = Declaration(
        "Tick value",
        meaning="What one tick is worth on one contract. It is computed if left out, and checked if stated.",
        example="$10.00",
        printed=Worded("prices", _TICK_ROW, when="tick"),
        nature=Nature.COMPUTED,
        heading_pattern=HeadingPattern(_TICK_VALUE, unless=_TICK_AND_VALUE),
    ).optional()
    spread_tick: f.TickTerm | None = Declaration(
        "Spread tick",
        meaning="The least step in the price of a calendar spread.",
        example="$0.005 per barrel",
        printed=Worded("prices", _TICK_ROW, when="spread_tick"),
        nature=Nature.TICK,
        heading_pattern=HeadingPattern(rf"spread.*\b{_TICK}\b|\b{_TICK}\b.*spread"),
        is_tick=True,
        may_follow_tick=True,
    ).optional()
    spread_tick_value: f.TickValueTerm | None = Declaration(
        "Spread tick value",
        meaning="What one spread tick is worth on one contract. It is computed if left out.",
        example="$5.00",
        printed=Worded("prices", _TICK_ROW, when="spread_tick"),
        nature=Nature.COMPUTED,
        heading_pattern=HeadingPattern(rf"spread.*{_TICK_VALUE}|{_TICK_VALUE}.*spread", unless=_TICK_AND_VALUE),
    ).optional()
    block_tick: f.TickTerm | None = Declaration(
        "Block tick",
        meaning="The least step in the price of a block trade.",
        example="$0.002 per barrel",
        printed=Worded("prices", _TICK_ROW, when="block_tick"),
        nature=Nature.TICK,
        heading_pattern=HeadingPattern(rf"block.*\b{_TICK}\b|\b{_TICK}\b.*block|^block.*{_TICK_AND_VALUE}"),
        is_tick=True,
        may_follow_tick=True,
    ).optional()
    block_tick_value: f.TickValueTerm | None = Declaration(
        "Block tick value",
        meaning="What one block tick is worth on one contract. It is computed if left out.",
        example="$2.00",
        printed=Worded("prices", _TICK_ROW, when="block_tick"),
        nature=Nature.COMPUTED,
        heading_pattern=HeadingPattern(rf"block.*{_TICK_VALUE}|{_TICK_VALUE}.*block", unless=_TICK_AND_VALUE),
    ).optional()
    settlement_tick: f.TickTerm | None = Declaration(
        "Settlement tick",
        meaning="The step of settlement prices, where it is not the tick.",
        example="$0.001 per barrel",
        printed=Worded("prices", "Settlement quotation"),
        nature=Nature.TICK,
        heading_pattern=HeadingPattern(rf"settlement (?:price )?(?:quotation|increment|{_TICK})\b"),
        is_tick=True,
        may_follow_tick=True,
    ).optional()
    settlement_tick_value: f.TickValueTerm | None = Declaration(
        "Settlement tick value",
        meaning="What one settlement tick is worth on one contract. It is computed if left out, and then not printed.",
        example="$1.00",
        printed=OwnRow("prices"),
        nature=Nature.COMPUTED,
        heading_pattern=HeadingPattern(rf"settlement.*{_TICK_VALUE}", unless=_TICK_AND_VALUE),
    ).optional()
    sample_price: f.Number | None = Declaration(
        "Sample price",
        meaning="A likely price, which an advisory shows in the format of each trading system.",
        example="71.25",
        printed=NotPrinted("it is only an illustration"),
        nature=Nature.BACKGROUND,
    ).optional()

    # When it trades

    months: f.ListingTerm | None = Declaration(
        "Contract months",
        meaning="Which contract months are listed at any one time.",
        example="12 consecutive months",
        printed=Worded("schedule", "Contract series"),
        nature=Nature.CONTRACT_MONTHS,
        heading_pattern=HeadingPattern(
            r"^(?:contract|listed|delivery|trading) (?:months|series)$|^months(?: listed)?$"
            r"|^list(?:ed contracts|ing (?:schedule|cycle|convention))$"
        ),
    ).optional()
    first_month: f.ContractMonth | None = Declaration(
        "First contract month",
        meaning="The earliest month to be listed, where that is not the nearest one when trading starts.",
        example="2027-04",
        printed=Worded("schedule", "First contract month"),
        nature=Nature.FIRST_MONTH,
    ).optional()
    hours: f.HoursTerm | None = Declaration(
        "Trading hours",
        meaning="When the contract trades, with the time zone.",
        example="18:00-17:00 America/New_York",
        printed=Worded("schedule", "Trading hours"),
        nature=Nature.TRADING_HOURS,
        heading_pattern=HeadingPattern(r"^(?:trading )?hours$"),
    ).optional()
    calendar: f.CalendarTerm | None = Declaration(
        "Business days",
        meaning="Whose holidays decide the contract's business days, if not those of the exchange's own calendar.",
        example="NYSE and GB-ENG",
        printed=Worded("schedule", "Business days"),
        heading_pattern=HeadingPattern(r"^(?:last trading day |holiday )?calendar$|^business days$"),
    ).optional()
    last_trading_day: f.DayTerm | None = Declaration(
        "Last trading day",
        meaning="The day on which trading in a contract month ends.",
        example="third Friday of the contract month",
        printed=Worded("schedule", "Last trading day"),
        heading_pattern=HeadingPattern(
            r"^last trad(?:e|ing) da(?:y|te)$|^termination of trading$|^expir(?:y|ation)(?: da(?:y|te))?$"
        ),
    ).optional()
    settlement_window: f.HoursTerm | None = Declaration(
        "Daily settlement window",
        meaning="The minutes whose trades set the daily settlement price.",
        example="15:59-16:00 America/New_York",
        printed=Worded("settlement", "Daily settlement window"),
    ).optional()

    # How it settles

    settlement: Annotated[str, f.one_of("cash", "physical")] | None = Declaration(
        "Settlement",
        meaning="Whether the contract is settled in cash or by physical delivery: write cash or physical.",
        example="cash",
        printed=Worded("settlement", "Settlement"),
        heading_pattern=HeadingPattern(r"^settlement(?: method| type)?$|^delivery (?:method|type)$"),
    ).optional()
    daily_settlement: f.Passage | None = Declaration(
        "Daily settlement",
        meaning="How the daily settlement price is set.",
        example="The volume-weighted average price of trades in the window.",
        printed=Worded("settlement", "Daily settlement price"),
        heading_pattern=HeadingPattern(r"^daily settlement(?: price)?$"),
    ).optional()
    final_settlement: f.Passage | None = Declaration(
        "Final settlement",
        meaning="How the final settlement price is set. Left out, it is written from the legs.",
        example="In cash, at the index published on the last trading day.",
        printed=Worded("settlement", "Final settlement"),
        heading_pattern=HeadingPattern(r"^final settlement(?: price)?$|^floating price$"),
    ).optional()
    final_payment: f.DayTerm | None = Declaration(
        "Final payment",
        meaning="The day on which the final settlement is paid.",
        example="2 business days after the last trading day",
        printed=Worded("settlement", "Final payment"),
        heading_pattern=HeadingPattern(r"^final payment(?: da(?:y|te))?$"),
    ).optional()
    legs: Legs | None = Declaration(
        "Legs",
        meaning="The published prices that it settles to, the first minus the second; or the contracts of a spread.",
        example="[Gulf Coast Jet]",
        printed=Worded("size", "Legs"),
    ).optional()
    averaging: Annotated[str, f.one_of("month", "balance of month", "last trading day")] | None = Declaration(
        "Pricing period",
        meaning="The days over which the legs are priced: month, balance of month or last trading day.",
        example="month",
        printed=Worded("settlement", "Final settlement", when="settles_by_legs"),
        headings=("period",),
    ).optional()
    non_common_pricing: f.YesNo | None = Declaration(
        "Non-common pricing",
        meaning="Whether each leg is averaged over its own business days, rather than those that the legs share.",
        example="yes",
        printed=Worded("settlement", "Final settlement", when="settles_by_legs"),
    ).optional()
    option: Option | None = Declaration(
        "Option",
        meaning="The terms of an option. Stating any of them makes the contract one.",
        example="{style: European}",
        printed=Worded("option", "Option style", when="option"),
    ).optional()
    delivery: Delivery | None = Declaration(
        "Delivery",
        meaning="The terms of physical delivery.",
        example="{method: By transfer in tank.}",
        printed=OwnRow("delivery"),
    ).optional()

    # Its limits

    position_limit: f.Limit | None = Declaration(
        "Position limit",
        meaning="The most contracts that one person may hold in all months combined, or none.",
        example="6,000",
        printed=Worded("limits", "Position limit"),
        heading_pattern=HeadingPattern(
            r"^(?:speculative )?(?:position )?limits?$|all months?.*limit|limit.*all months?"
        ),
        is_limit=True,
    ).optional()
    single_month_limit: f.Limit | None = Declaration(
        "Single-month limit",
        meaning="The most contracts that one person may hold in any one month.",
        example="4,000",
        printed=Worded("limits", "Position limit"),
        heading_pattern=HeadingPattern(r"(?:single|one) month.*limit|limit.*(?:single|one) month"),
        is_limit=True,
    ).optional()
    spot_month_limit: f.Limit | None = Declaration(
        "Spot-month limit",
        meaning="The most contracts that one person may hold in the spot month.",
        example="1,500",
        printed=Worded("limits", "Position limit"),
        heading_pattern=HeadingPattern(r"spot.*limit|limit.*spot"),
        is_limit=True,
    ).optional()
    accountability_level: f.Limit | None = Declaration(
        "Accountability level",
        meaning="The number of contracts in any one month above which a holder must answer to the exchange.",
        example="3,000",
        printed=Worded("limits", "Accountability level"),
        heading_pattern=HeadingPattern(r"accountab"),
        is_limit=True,
    ).optional()
    reportable_level: f.Limit | None = Declaration(
        "Reportable level",
        meaning="The number of contracts at which a position must be reported.",
        example="25",
        printed=Worded("limits", "Reportable level"),
        heading_pattern=HeadingPattern(r"^report(?:able|ing) (?:position )?(?:level|threshold)"),
        is_limit=True,
    ).optional()
    deliverable_supply: f.Whole | None = Declaration(
        "Deliverable supply",
        meaning="The estimated deliverable supply, in contracts. The spot-month limit is checked against it.",
        example="40,000",
        printed=NotPrinted("it is an estimate that supports the limits"),
        nature=Nature.BACKGROUND,
        heading_pattern=HeadingPattern(r"^(?:estimated )?deliverable supply"),
    ).optional()
    limit_group: f.Line | None = Declaration(
        "Limit group",
        meaning="The name of one of the exchange's limit_groups, whose limits the contract takes.",
        example="jet",
        printed=NotPrinted("the group's limits are printed instead"),
    ).optional()
    positions: Annotated[str, f.one_of("combined", "separate")] | None = Declaration(
        "Positions",
        meaning="Whether positions in the contracts of its limit group are combined or separate.",
        example="combined",
        printed=NotPrinted("a listing's letter names the contracts that are combined"),
        is_limit=True,
    ).optional()
    referenced_contract: f.YesNo | None = Declaration(
        "Referenced contract",
        meaning="Whether it is a referenced contract, to which the federal position limits apply.",
        example="no",
        printed=Worded("limits", "Referenced contract"),
    ).optional()
    enumerated_agricultural: f.YesNo | None = Declaration(
        "Enumerated agricultural commodity",
        meaning="Whether the Commodity Exchange Act names its commodity, as it does wheat, corn and cotton.",
        example="no",
        printed=NotPrinted("it only decides which changes need approval"),
    ).optional()
    daily_price_limit: f.Level | None = Declaration(
        "Daily price limit",
        meaning="How far the price may move in a day from the last settlement price, or none.",
        example="$7.00 per barrel",
        printed=Worded("prices", "Daily price limit"),
        heading_pattern=HeadingPattern(r"^daily (?:price )?limits?$|^price limits?$"),
        unreadable_cell="prose",
        is_price_move=True,
    ).optional()
    block_minimum: f.Limit | None = Declaration(
        "Block minimum",
        meaning="The fewest contracts that may be traded as a block.",
        example="50",
        printed=Worded("limits", "Block trade minimum"),
        heading_pattern=HeadingPattern(
            r"\bblock\b.*\b(?:min\w*|threshold|size|quantity)|\bmin\w* block",
            unless=rf"\b{_TICK}\b|{_TICK_VALUE}|{_TICK_AND_VALUE}",
        ),
    ).optional()
    venues: f.Lines | None = Declaration(
        "Trading venues",
        meaning="The systems on which the contract trades or is submitted for clearing.",
        example="[Example Screen, Example Blocks]",
        printed=Worded("venue", "Trading venues"),
    ).optional()

    # Terms whose keys the exchange chooses

    levels: dict[str, f.Level] = Declaration(
        "Level",
        meaning="Price levels by name: ncr (no-cancellation range), rl (reasonability limit), or the exchange's own.",
        example="{ncr: $0.50 per barrel}",
        printed=Worded("limits", "The level's name"),
        is_price_move=True,
        known_keys=KNOWN_LEVELS,
    ).by_key()
    fees: dict[str, f.Sum] = Declaration(
        "Fee",
        meaning="The fee for each side of a trade, by kind of trade.",
        example="{screen: $0.85}",
        printed=Worded("house_rows", "Fees per side"),
        nature=Nature.FEE,
        unreadable_cell="house row",
    ).by_key()
    codes: dict[str, f.Line] = Declaration(
        "Code",
        meaning="The contract's code on each system on which that is not its symbol.",
        example="{Clearing: OL}",
        printed=NotPrinted("an advisory lists the codes"),
        nature=Nature.WORDING,
    ).by_key()
    rows: dict[str, f.Passage] = Declaration(
        "",
        meaning="Further rows for the specification, each a label and its text. They are printed and not checked.",
        example="{Margin: As the clearing house sets it.}",
        printed=Worded("house_rows", "The row's label"),
        nature=Nature.HOUSE_TEXT,
    ).by_key()
    notes: dict[str, f.Passage] = Declaration(
        "Note on",
        meaning="Words to print after a term, under that term's key.",
        example="{hours: Trading closes early before a holiday.}",
        printed=Worded("house_rows", "The term's row"),
        nature=Nature.WORDING,
    ).by_key()
    facts: dict[str, f.Passage] = Declaration(
        "Fact:",
        meaning="Anything else that a letter or a rule needs to quote, under keys of your own.",
        example="{index_owner: Example Indices LLC}",
        printed=NotPrinted("a fact is printed only where it is quoted"),
        nature=Nature.BACKGROUND,
    ).by_key()

    @property
    def price_currency(self) -> Currency | None:
        """The currency as stated, or else that of the tick or the size."""
        if self.currency:
            return self.currency
        if isinstance(self.tick, Price):
            return self.tick.money.currency
        if isinstance(self.size, Notional):
            return self.size.point_value.currency
        return None

    @property
    def legs_are_contracts(self) -> bool:
        """Whether it has legs, and they are other contracts rather than published prices."""
        return bool(self.legs and self.legs[0].side)

    @property
    def settles_by_legs(self) -> bool:
        """Whether its final settlement is to be written from the prices that are its legs."""
        return bool(self.legs) and not self.legs_are_contracts and not self.final_settlement

    def stated(self, path: TermPath) -> object:
        """Returns the value that is stated for a term or a part of one, or None."""
        value = getattr(self, path[0])
        if len(path) == 1 or value is None:
            return value
        if isinstance(value, dict):
            return value.get(path[1])
        return getattr(value, path[1])

    def worth(self, tick_key: str) -> TickValue | None:
        """Returns the value of one of its ticks: as stated, or else computed."""
        stated: TickValue | None = getattr(self, f"{tick_key}_value")
        return stated or self.computed_worth(tick_key)

    def computed_worth(self, tick_key: str) -> TickValue | None:
        """Returns the size times one of its ticks, if both are quantities whose units meet."""
        tick = getattr(self, tick_key)
        if isinstance(self.size, Amount | Notional) and isinstance(tick, Price | Points):
            return value_of_tick(self.size, tick, self.conversion)
        return None

    def terms(self) -> dict[TermPath, object]:
        """Returns every term that is stated or computed, in the order in which they are declared."""
        values = dict(vars(self))
        for key, term in declared_terms(type(self)).items():
            if term.declared.is_tick:
                values[f"{key}_value"] = self.worth(key)
        terms: dict[TermPath, object] = {}
        for key, value in values.items():
            if value is None:
                continue
            if not isinstance(value, f.Record | dict):
                terms[key,] = value
                continue
            for part, part_value in dict(value).items():
                if part_value is not None:
                    terms[key, part] = part_value
        return terms


def term_text(value: object) -> str:
    """Returns a term's value as one piece of text.

    >>> term_text(True), term_text(("Screen", "Blocks"))
    ('yes', 'Screen; Blocks')
    """
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return "; ".join(map(str, value))
    return str(value)
