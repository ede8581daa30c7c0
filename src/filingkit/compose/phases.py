"""A term that an amendment changes from a given contract month on, as a template sees it."""

from collections.abc import Iterable
from typing import Any

from jinja2 import Undefined

from filingkit.contracts.schedule.dates import Month
from filingkit.templating.printing import as_text
from filingkit.templating.state import TemplateError
from filingkit.templating.values import Versioned


class Phased(Versioned):
    """Its versions are labelled by their first contract month. It prints them all."""

    def __str__(self) -> str:
        texts = ["none" if isinstance(value, Undefined) else as_text(value) for _, value in self.versions]
        later = []
        for (month, _), text in zip(self.versions[1:], texts[1:], strict=True):
            later.append(f"from the {month} contract month: {text}")
        return f"{texts[0]} ({'; '.join(later)})"

    def __eq__(self, other: object) -> bool:
        answers = {value == other for _, value in self.versions}
        if len(answers) > 1:
            raise TemplateError(
                "this term differs by contract month, so it cannot be compared; loop over the contract's phases"
            )
        return bool(answers.pop())

    def __hash__(self) -> int:
        return 0


def phased(versions: Iterable[tuple[Month | None, Any]]) -> Any:
    """A term's values by first contract month; or the one value, if all agree."""
    return Phased.of(versions)
