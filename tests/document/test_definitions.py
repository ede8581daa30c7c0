from filingkit.document.definitions import definitions
from filingkit.document.tree import Cell, Row, Table, plain


def test_a_row_with_no_term_defines_nothing():
    rows = (
        Row((Cell((plain("Lot"),)), Cell((plain("One contract."),)))),
        Row((Cell(()), Cell((plain("It may not be divided."),)))),
    )
    found = definitions((Table(rows, role="definitions"),))
    assert [(definition.term, definition.meaning) for definition in found] == [("Lot", "Lot One contract.")]
