"""Invents contracts that differ as a real exchange's do: in size, tick, months, hours, limits and wording."""

from dataclasses import dataclass

PLACES = [
    "Rotterdam", "Singapore", "Houston", "Fujairah", "Genoa", "Chicago", "Busan", "Santos", "Antwerp", "Durban",
    "Cushing", "Augusta", "Yokohama", "Gibraltar", "Los Angeles", "New York Harbor",
]  # fmt: skip
FUELS = ["Gasoil", "Naphtha", "Jet Fuel", "Fuel Oil", "Gasoline", "Propane", "Butane", "Diesel", "Ethanol", "Methanol"]
PUBLISHERS = ["Example Price Agency", "Sample Market Wire", "Specimen Daily Report"]
SIZES = [500, 600, 750, 800, 1000, 1200, 1250, 1500]
TICKS = ["0.01", "0.02", "0.025"]
MONTHS = [
    "{count} consecutive months",
    "up to {count} consecutive months",
    "{count} months in the March, June, September, December cycle",
    "3 consecutive months, then {count} months in the March, June, September, December cycle",
]
CITIES = ["America/New_York", "America/Chicago", "Europe/London", "Asia/Singapore"]
LAST_TRADING_DAYS = [
    "last business day of the contract month",
    "third-last business day of the contract month",
    "{count} business days before the 14th of the contract month",
    "{count} business days before the 25th of the month before the contract month",
    "{count} business days before the third Wednesday of the contract month",
    "third Friday of the contract month; if that is not a business day, the preceding business day",
]
DAILY_SETTLEMENTS = [
    "The average of the trades in the last {count} minutes of the session, weighted by volume.",
    "The midpoint of the best bid and offer that stood for {count} minutes before the close.",
    "A price that the Exchange sets from the quotes of at least {count} brokers in {place}.",
]
# Of every 11 contracts, which are of each kind. An option is written on the future before it.
PATTERN = [
    "outright", "option", "differential", "worded", "outright", "differential", "physical", "worded", "option",
    "differential", "outright",
]  # fmt: skip
PER_CHAPTER = 55


@dataclass(frozen=True)
class Product:
    symbol: str
    kind: str
    chapter: int
    terms: dict
    """As they are written in YAML."""


def price_name(place, fuel):
    return f"{place} {fuel}"


def published_prices(random):
    """Returns an assessment of each fuel in each place, by its name."""
    prices = {}
    for place in PLACES:
        for fuel in FUELS:
            prices[price_name(place, fuel)] = {
                "kind": "assessment",
                "publisher": random.choice(PUBLISHERS),
                "instrument": f"{fuel}, FOB {place}",
                "unit": "USD per barrel",
            }
    return prices


def invent_products(count, random):
    products = []
    for number in range(count):
        symbol = f"C{number:05d}"
        kind = PATTERN[number % len(PATTERN)]
        terms = _option_terms(products[-1], random) if kind == "option" else _future_terms(kind, number, random)
        terms = {"symbol": symbol, **terms, **_trading_terms(random)}
        products.append(Product(symbol, kind, chapter=number // PER_CHAPTER + 1, terms=terms))
    return products


def _trading_terms(random):
    """Returns the terms that futures and options have alike."""
    opens = f"{random.randint(1, 9):02d}:{random.choice(['00', '15', '30', '45'])}"
    closes = f"{random.randint(14, 22)}:{random.choice(['00', '15', '30', '45'])}"
    return {
        "months": random.choice(MONTHS).format(count=random.randint(6, 72)),
        "hours": f"{opens}-{closes} {random.choice(CITIES)}",
        "last_trading_day": random.choice(LAST_TRADING_DAYS).format(count=random.randint(2, 6)),
        "position_limit": f"{random.randrange(4000, 9000, 50):,}",
        "accountability_level": f"{random.randrange(1500, 3500, 50):,}",
        "block_minimum": str(random.randint(10, 25)),
    }


def _future_terms(kind, number, random):
    place, other_place = random.sample(PLACES, 2)
    fuel = random.choice(FUELS)
    price = price_name(place, fuel)
    terms = {
        "name": f"{price} Series {number} Futures",
        "size": f"{random.choice(SIZES):,} barrels",
        "tick": f"${random.choice(TICKS)} per barrel",
        "daily_settlement": random.choice(DAILY_SETTLEMENTS).format(count=random.randint(2, 30), place=place),
        "levels": {"ncr": f"{random.randint(4, 9) / 10:.2f}", "rl": f"{random.randint(10, 20) / 10:.2f}"},
    }
    if kind == "physical":
        terms["description"] = f"A monthly future for the delivery of {fuel.lower()} in {place}."
        terms["settlement"] = "physical"
        terms["delivery"] = {
            "grade": f"{fuel} with no more than {random.randint(10, 500)} parts per million of sulfur.",
            "location": f"An approved terminal within {random.randint(5, 60)} miles of {place}.",
            "last_delivery_day": f"{random.randint(2, 9)} business days after the last trading day",
        }
        return terms

    terms["settlement"] = "cash"
    terms["final_payment"] = f"{random.randint(2, 5)} business days after the last trading day"
    if kind == "worded":
        terms["description"] = f"A monthly future on the price of {fuel.lower()} in {place}."
        terms["final_settlement"] = (
            f"In cash, at the average of the prices of {fuel.lower()} in {place} that {random.choice(PUBLISHERS)} "
            f"publishes on the last {random.randint(3, 20)} business days of the contract month."
        )
        return terms

    terms["legs"] = [price]
    terms["averaging"] = random.choice(["month", "month", "balance of month"])
    if kind == "differential":
        terms["name"] = f"{price} vs {other_place} Series {number} Futures"
        terms["legs"] = [price, price_name(other_place, fuel)]
    return terms


def _option_terms(future, random):
    return {
        "name": future.terms["name"].replace("Futures", "Options"),
        "description": f"A monthly option on {future.terms['name']}.",
        "size": future.terms["size"],
        "tick": f"${random.choice(TICKS)} per barrel",
        "settlement": "cash",
        "option": {
            "underlying": future.symbol,
            "style": random.choice(["European", "American", "Asian"]),
            "automatic_exercise": random.choice(["yes", "no"]),
            "strikes_each_side": str(random.randint(8, 20)),
            "strike_interval": f"${random.choice(['0.50', '1.00'])} per barrel",
        },
    }
