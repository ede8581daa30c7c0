"""Generates the workspace of a working exchange: a house stylesheet, chapters of contracts, and years of filings.

The same arguments always give the same workspace, and it checks clean.
"""

import argparse
import base64
import io
from datetime import date, timedelta
from itertools import groupby
from pathlib import Path
from random import Random

import yaml
from PIL import Image, ImageDraw
from products import PATTERN, invent_products, published_prices
from sealing import seal_all

EXCHANGE = "BNCH"
FIRST_FILED = date(2016, 1, 4)
DAYS_OF_HISTORY = 3000
# Of every 20 filings, which are of each sort.
FILING_PATTERN = [
    "listing", "rule text", "terms", "weekly", "listing", "terms", "terms", "weekly", "listing", "terms",
    "weekly", "rule text", "listing", "terms", "terms", "weekly", "listing", "terms", "rule text", "terms",
]  # fmt: skip

SETTINGS = """\
format: 1
exchanges:
  BNCH:
    name: Benchmark Futures Exchange
    address: [1 Example Plaza]
    logo: logo.png
    clearing_house: Example Clearing LLC
    filings_url: https://example.com/filings
    calendar: NYSE
    signatory: {name: The Secretary, email: legal@example.com}
    levels: {ncr: No-cancellation range, rl: Reasonability limit}
"""
HOUSE_STYLE = """\
@page {{
  margin-top: 27mm;
  @top-left {{ content: url("data:image/png;base64,{logo}") "  Benchmark Futures Exchange"; }}
  @bottom-center {{ content: "example.com/rulebook"; }}
}}
h3 {{ color: #0c5a82; }}
table.terms tbody th {{ color: #1f3a5f; }}
"""
CHAPTER = """\
---
number: {number}
title: Energy Contracts, Part {number}
{based_on}---

## {number}.01 Scope

This Chapter governs the contracts in its Annex. Rule 1.02 applies to each.

## {number}.02 Records

(a) A member shall keep a record of each order for {days} days.

(b) The record shall show the account, the time and the price.

## {number}.03 Disruption

(a) If a price is not published for a day, the Exchange shall:

(i) use the price that is next published; or

(ii) set a price from the quotes of brokers, and keep a record under Rule {number}.02(a).

(b) The Exchange shall tell its members of any price that it sets.

## Annex: Specifications

::: contents
:::

{{% for c in family("family {number}") %}}
::: page
:::

### {{{{ c.name }}}}

{{{{ specification(c, title=false) }}}}

{{% endfor %}}
"""


def generate(root, contracts, filings, sealed=True, seed=1):
    """Writes a workspace in the folder `root`, and returns the IDs of its filings, oldest first."""
    random = Random(seed)
    products = invent_products(contracts, random)
    logo = _logo()
    files = {
        "filingkit.yaml": SETTINGS,
        "templates/house.css": HOUSE_STYLE.format(logo=base64.b64encode(_logo(side=14)).decode()),
        "contracts/prices.yaml": _yaml({"exchange": EXCHANGE, "prices": published_prices(random)}),
    }
    for number, members in groupby(products, lambda product: product.chapter):
        files[f"contracts/{number}.yaml"] = _family_file(number, members)
        files[f"rulebook/{EXCHANGE}/{number}.md"] = CHAPTER.format(number=number, days=1825, based_on="")

    history = History(products, filings, random)
    filing_ids = [f"F{number:04d}" for number in range(filings)]
    for number, filing_id in enumerate(filing_ids):
        for name, text in history.filing(number, filing_id).items():
            files[f"filings/{filing_id}/{name}"] = text

    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
    (root / "logo.png").write_bytes(logo)
    if sealed:
        seal_all(root, filing_ids)
    return filing_ids


class History:
    """Invents past filings, oldest first: listings, amendments of terms and of rule text, and weekly notices."""

    def __init__(self, products, count, random):
        self.count = count
        self.random = random
        self.chapters = products[-1].chapter
        self.last_edit_of_chapter = {}
        # A future with an option on it must have traded first, so only the others are listed by a filing.
        underlyings = {product.terms["option"]["underlying"] for product in products if product.kind == "option"}
        free = [product for product in products if product.symbol not in underlyings]
        listings = sum(self._sort_of(number) == "listing" for number in range(count))
        self.to_list = random.sample(free, min(listings, len(free)))
        listed_later = {product.symbol for product in self.to_list}
        self.always_traded = [product for product in products if product.symbol not in listed_later]

    def filing(self, number, filing_id):
        """Returns the text of each file in the filing's folder, by its name."""
        filed = FIRST_FILED + timedelta(number * DAYS_OF_HISTORY // self.count)
        fields = {
            "exchange": EXCHANGE,
            "kind": "40.6(a)",
            "status": "filed",
            "filed": filed,
            "effective": filed + timedelta(28),
            "core_principles": {2: "The Exchange will enforce the rules as changed."},
        }
        files = {"letter.md": "The change follows requests from the market, which the Exchange has reviewed.\n"}
        sort = self._sort_of(number)
        if sort == "listing" and self.to_list:
            product = self.to_list.pop()
            fields |= {"kind": "40.2", "title": f"Listing of {product.terms['name']}", "lists": [product.symbol]}
        elif sort == "weekly":
            fields |= self._weekly_notice(number, filed)
        elif sort == "rule text":
            chapter = self.random.randint(1, self.chapters)
            fields |= {"title": f"Records under Chapter {chapter}", "opposing_views": "none"}
            files[f"rulebook/{chapter}.md"] = self._edited_chapter(chapter, number, filing_id)
        else:
            fields |= self._amendment(number)
        return {"filing.yaml": _yaml(fields), **files}

    def _sort_of(self, number):
        return FILING_PATTERN[number % len(FILING_PATTERN)]

    def _weekly_notice(self, number, filed):
        product = self.random.choice(self.always_traded)
        description = f"A monthly contract, known to the market as {product.terms['name']} (notice {number})."
        return {
            "kind": "40.6(d)",
            "title": f"Description of {product.terms['name']}",
            "effective": filed - timedelta(3),
            "amends": {product.symbol: {"description": description}},
        }

    def _amendment(self, number):
        amends = {}
        for product in self.random.sample(self.always_traded, self.random.randint(1, 3)):
            # Odd, and different in each filing, so that it is always a change.
            amends[product.symbol] = {"position_limit": f"{5001 + 2 * (number % 2000):,}"}
        return {"title": f"Position Limits of {', '.join(amends)}", "amends": amends, "opposing_views": "none"}

    def _edited_chapter(self, chapter, number, filing_id):
        based_on = self.last_edit_of_chapter.get(chapter, "original")
        self.last_edit_of_chapter[chapter] = filing_id
        return CHAPTER.format(number=chapter, days=1826 + number, based_on=f"based_on: {based_on}\n")


def _family_file(number, members):
    shared = {"exchange": EXCHANGE, "family": f"family {number}", "referenced_contract": "no"}
    return _yaml({**shared, "contracts": [product.terms for product in members]})


def _yaml(fields):
    return yaml.safe_dump(fields, sort_keys=False, width=120, allow_unicode=True)


def _logo(side=160):
    picture = Image.new("RGB", (side, side), "#1f3a5f")
    ImageDraw.Draw(picture).ellipse((side // 4, side // 4, side * 3 // 4, side * 3 // 4), fill="white")
    saved = io.BytesIO()
    picture.save(saved, "PNG")
    return saved.getvalue()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where to write the workspace; it must not exist")
    parser.add_argument("--contracts", type=int, default=1100)
    parser.add_argument("--filings", type=int, default=100)
    parser.add_argument("--unsealed", action="store_true", help="leave the past filings unsealed")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if options.folder.exists():
        parser.error(f"{options.folder} exists already")
    if options.contracts < len(PATTERN):
        parser.error(f"--contracts must be at least {len(PATTERN)}, for one of each kind")
    generate(options.folder, options.contracts, options.filings, not options.unsealed, options.seed)


if __name__ == "__main__":
    main()
