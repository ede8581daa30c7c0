"""Works out, from a filing's documents, what it itself states and changes: the fingerprints that its record keeps.

The origins of the paragraphs say which lines and terms were filed. What only stood around them is left out.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from filingkit.compose.composed import Composed
from filingkit.compose.composer import Composer
from filingkit.compose.differences import ChapterChange, rules_of
from filingkit.contracts.declarations import TermPath
from filingkit.document.tree import Block, Division, Image, Paragraph, Table, flattened, paragraphs
from filingkit.incremental.cache import sha256
from filingkit.redline import has_marks
from filingkit.templating.loader import house_style_files
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.filed_values import SEPARATOR, filing_values, is_printed, price_values
from filingkit.workspace.files import MARKDOWN, suffix
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.paragraphs import TypedParagraph, paragraphs_of
from filingkit.workspace.seals import Filed, FiledTerms, FiledText
from filingkit.workspace.terms import Phase, Terms
from filingkit.workspace.workspace import Edition, Workspace

_REDLINE_ROLES = ("rule-text", "table-text")
_JINJA = re.compile(r"\{[{%].*?[%}]\}")
_SETS = re.compile(r"\{%[-+]? ?set (\w+)")
_OPENS_OR_CLOSES = re.compile(r"\{%[-+]? ?((?:end)?(?:for|if|with)|elif|else)\b")
_PRICES = "prices."
_GROUPINGS = ("family", "limit_group")
_ARITHMETIC = ("size", "tick", "conversion", "currency")
"""What a value that is computed, such as a tick's, is computed from."""
_MADE_FROM = {
    "name_and_symbol": ("name",),
    "kind": ("kind", "legs", "option"),
    "underlying": ("option",),
    **dict.fromkeys(("currency", "priced_size", "multiplier", "price_step", "price_unit"), _ARITHMETIC),
    "price_formats": ("sample_price", "tick"),
}


def what_is_filed(entry: FilingSource, documents: list[Composed], composer: Composer) -> Filed:
    """Returns the fingerprints for a filing whose public documents these are, and for any filed jointly with it."""
    workspace = composer.workspace
    views = composer.filing(entry).view().parts
    parts = [view.entry for view in views]
    shown = [paragraph for composed in documents for paragraph in _outside_redlines(composed.document.blocks)]
    in_rules = [paragraph for view in views for change in view.redlines for paragraph in _in_changed_rules(change)]
    shown += in_rules
    sources = {source for composed in documents for source in composed.sources}

    quoted = _quoted_terms(shown)
    quoted_in_rules = _quoted_terms(in_rules)
    listed = {contract.definition for view in views for contract in view.listed}
    for view in views:
        for change in view.term_changes:
            quoted[change.contract_key].add(change.key)
    # Its family or group is what brings a contract into a loop of the rulebook, or takes it out.
    for view in views:
        for contract in (*view.listed, *view.delisted):
            if contract.definition.key in quoted_in_rules:
                quoted[contract.definition.key].update(key for key in _GROUPINGS if contract.latest.stated((key,)))
    terms = [filed for part in parts for filed in _terms(part, quoted, listed, workspace)]
    # A contract that is only quoted is the same before the filing and after it.
    distinct_terms = {filed.model_dump_json(): filed for filed in terms}

    return Filed(
        values={part.id: filing_values(part, in_submission_only=part is not entry) for part in parts},
        texts=_texts(parts, in_rules, sources, workspace),
        files=_pictures(entry, shown, sources, workspace),
        terms=list(distinct_terms.values()),
        prices=_prices(quoted, listed, workspace.after(parts[-1])),
    )


def _outside_redlines(blocks: Iterable[Block]) -> Iterator[Paragraph]:
    for block in blocks:
        if not isinstance(block, Division):
            yield from paragraphs([block])
        elif block.role not in _REDLINE_ROLES:
            yield from _outside_redlines(block.blocks)


def _in_changed_rules(change: ChapterChange) -> Iterator[Paragraph]:
    """What the exhibit shows of each numbered rule that changes; and of tables and other text, only what changes."""
    for heading, body in rules_of(change.abridged):
        if not has_marks(body):
            continue
        for block in flattened(body):
            if isinstance(block, Table) and not block.mark:
                yield from paragraphs([Table(tuple(row for row in block.rows if has_marks([row])))])
            elif heading or has_marks([block]):
                yield from paragraphs([block])


# Text.


def _texts(
    parts: list[FilingSource], in_rules: list[Paragraph], sources: set[str], workspace: Workspace
) -> dict[str, FiledText]:
    whole = {name for name in sources if suffix(name) in MARKDOWN and _is_own(name, parts)}
    for part in parts:
        whole.update(_rule_text_changed_by(part, workspace))
    lines = _lines_behind(in_rules)
    texts = {}
    for name in sorted(whole | lines.keys()):
        typed = paragraphs_of(workspace.files.text(name), name)
        filed = None if name in whole else _with_their_statements(typed, lines[name])
        texts[name] = FiledText(paragraphs=[paragraph.fingerprint for paragraph in typed], filed=filed)
    return texts


def _lines_behind(in_rules: list[Paragraph]) -> dict[str, set[int]]:
    """The lines of rule text, and of templates that it includes. A house's versions of our templates are only style."""
    style = house_style_files()
    lines: dict[str, set[int]] = defaultdict(set)
    for paragraph in in_rules:
        origin = paragraph.origin
        if origin and not origin.built_in:
            lines[origin.file].update(range(origin.first_line, origin.last_line + 1))
        # Where a macro wrote the words, this is the line that called it.
        if paragraph.place:
            lines[paragraph.place.file].add(paragraph.place.line)
    return {name: numbers for name, numbers in lines.items() if suffix(name) in MARKDOWN and name not in style}


def _with_their_statements(typed: list[TypedParagraph], lines: set[int]) -> list[int]:
    """The indexes of the paragraphs on these lines, of the loops and conditions around them, and of their variables."""
    filed: set[int] = set()
    names_used: set[str] = set()
    # Going upward, a block is entered at its end. For each that is open: whether it holds a filed paragraph.
    blocks: list[bool] = []
    for index, paragraph in reversed(list(enumerate(typed))):
        names_set = names_used.intersection(_SETS.findall(paragraph.words))
        is_filed = bool(names_set or lines.intersection(paragraph.lines))
        for word in reversed(_OPENS_OR_CLOSES.findall(paragraph.words)):
            if word.startswith("end"):
                blocks.append(False)
            elif blocks:
                is_filed = is_filed or blocks[-1]
                if word not in ("elif", "else"):
                    blocks.pop()
        if is_filed:
            filed.add(index)
            blocks = [True] * len(blocks)
            for code in _JINJA.findall(paragraph.words):
                names_used.update(re.findall(r"\w+", code))
            names_used -= names_set
    return sorted(filed)


def _rule_text_changed_by(entry: FilingSource, workspace: Workspace) -> Iterator[str]:
    """A copy says what changes only beside the text that it began from, so an edit to either would alter that."""
    for rule_file in workspace.rule_files_touched.get(entry.id, ()):
        if entry not in rule_file.copies:
            yield rule_file.name
            continue
        bases = rule_file.bases(entry)
        yield from (rule_file.copies[filing].node.place.file for filing in (entry, *bases))
        if not bases:
            yield rule_file.name


def _is_own(name: str, parts: list[FilingSource]) -> bool:
    return any(name.startswith(f"{part.folder}/") for part in parts)


def _pictures(entry: FilingSource, shown: list[Paragraph], sources: set[str], workspace: Workspace) -> dict[str, str]:
    """The files of the pictures and attached PDFs that it shows, but for the letterhead's."""
    images = {run.data for paragraph in shown for run in paragraph.content if isinstance(run, Image)}
    logo = workspace.settings.exchanges[entry.filing.exchange].logo
    hashes = {}
    for name in sorted(sources):
        if suffix(name) not in (".png", ".jpg", ".jpeg", ".pdf") or name == logo or name.startswith("templates/"):
            continue
        data = workspace.files.read(name)
        if data in images or _is_own(name, [entry]):
            hashes[name] = sha256(data)
    return hashes


# Terms.


def _quoted_terms(shown: list[Paragraph]) -> dict[str, set[str]]:
    """The keys of the terms, by contract. Reference prices are under their exchange's code."""
    quoted: dict[str, set[str]] = defaultdict(set)
    for paragraph in shown:
        for quote in paragraph.origin.quotes if paragraph.origin else ():
            quoted[quote.contract].add(quote.term)
    return quoted


def _terms(
    entry: FilingSource, quoted: dict[str, set[str]], listed: set[ContractSource], workspace: Workspace
) -> Iterator[FiledTerms]:
    """A quotation may be of a term as the filing finds it or as it leaves it, so both are kept."""
    for key in sorted(quoted.keys() | {definition.key for definition in listed}):
        definition = workspace.catalogue.definitions.get(key)
        if definition is None:
            continue
        for edition in (workspace.before(entry), workspace.after(entry)):
            if not edition.is_listed(definition):
                continue
            terms = edition.terms(definition)
            after = [other.id for other in edition.filings_touching(frozenset({key}))]
            for phase in terms.phases:
                typed = _typed(terms, phase, quoted.get(key, set()), definition in listed)
                set_by = {SEPARATOR.join(path): origin.entry for path, origin in phase.origins.items()}
                yield FiledTerms(
                    contract=key,
                    after=after,
                    from_month=phase.first.isoformat() if phase.first else None,
                    typed=typed,
                    set_by={term: filing.id for term in typed if (filing := set_by.get(term))},
                    are_all=definition in listed,
                )


def _typed(terms: Terms, phase: Phase, keys: set[str], is_listed: bool) -> dict[str, object]:
    paths = {path for key in keys for path in _paths_behind(key, terms, phase)}
    if is_listed:
        paths.update(path for path in phase.origins if is_printed(path, terms))
    typed = {}
    for path in sorted(paths):
        origin = phase.origins.get(path)
        typed[SEPARATOR.join(path)] = origin.node.plain() if origin else None
    return typed


def _paths_behind(key: str, terms: Terms, phase: Phase) -> list[TermPath]:
    """The typed terms that a quoted value, such as "levels.ncr" or "tick_value", comes from."""
    term, _, part = key.partition(".")
    if (term, part) in phase.origins or (part and term in terms.registry.merged_by_key):
        return [(term, part)]
    if tick := terms.registry.tick_valued_by.get(term):
        names: tuple[str, ...] = (term, tick, *_ARITHMETIC)
    else:
        names = _MADE_FROM.get(term, (term,))
    stated = [path for path in phase.origins if path[0] in names]
    if not stated and term in terms.registry.terms and term not in terms.registry.merged_by_key:
        return [(term,)]
    return stated


def _prices(quoted: dict[str, set[str]], listed: set[ContractSource], edition: Edition) -> dict[str, dict[str, str]]:
    """Those that it quotes, and those that the contracts which it lists settle to."""
    quoted_names = {f"{code}:{key.removeprefix(_PRICES)}." for code in quoted for key in quoted[code] if _PRICES in key}
    settled_to = set()
    for definition in listed:
        legs = edition.terms(definition).contract.legs
        settled_to |= {(definition.exchange, leg.name) for leg in legs} if isinstance(legs, tuple) else set()
    prices = {}
    for code, name in edition.workspace.catalogue.prices:
        is_quoted = any(quoted_name.startswith(f"{code}:{name}.") for quoted_name in quoted_names)
        if (is_quoted or (code, name) in settled_to) and (price := edition.price(code, name)):
            prices[f"{code}:{name}"] = price_values(price)
    return prices
