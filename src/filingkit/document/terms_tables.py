"""Two-column tables typed as a label and its text: specifications, and definitions, which are sorted."""

from filingkit.document.tree import Block, Cell, Division, Origin, Row, Table, plain, wording

TERMS_ROLES = ("terms", "definitions")


def terms_table(division: Division, origin: Origin) -> list[Block]:
    """The table of a division's rows, after anything else that it holds. `origin` is that of its opening line."""
    rows = []
    others: list[Block] = []
    for block in division.blocks:
        if not (isinstance(block, Division) and block.role == "term"):
            others.append(block)
            continue
        label, text = block.blocks[:1], block.blocks[1:]
        # A row with no text is left out, so that a template need not test for each term.
        if text:
            rows.append(Row((Cell(label), Cell(text))))
    if division.role == "definitions":
        rows.sort(key=_defined_term)
    if division.title:
        title = Cell((plain(division.title, origin=origin),), colspan=2)
        rows.insert(0, Row((title,), header=True))
    if not rows:
        return others
    return [*others, Table(tuple(rows), division.role)]


def _defined_term(row: Row) -> str:
    return wording(row.cells[0].blocks).strip("\"“”'‘’").casefold()
