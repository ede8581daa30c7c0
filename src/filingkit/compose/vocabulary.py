"""All that filingkit gives every template."""

from typing import Any

from filingkit.compose.context import RenderContext
from filingkit.compose.filters import FILTERS, TESTS
from filingkit.compose.queries import QUERIES
from filingkit.compose.views import ExchangeView
from filingkit.templating.renderer import Vocabulary


def _variables(context: RenderContext) -> dict[str, Any]:
    return {"exchange": ExchangeView(context)}


VOCABULARY = Vocabulary(FILTERS, TESTS, QUERIES, _variables)
