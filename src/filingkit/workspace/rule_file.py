"""Takes a rulebook file's original and the filings' edited copies of it, and gives its text after any of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from filingkit.findings import Log, Place
from filingkit.workspace.changes import Event
from filingkit.workspace.filings import FilingSource, blame
from filingkit.workspace.merge import Overlap, merge
from filingkit.workspace.rule_text import FrontMatter, RuleText


@dataclass(eq=False)
class RuleFile:
    """One file of the rulebook through time."""

    exchange: str
    path: str
    """Within the exchange's folder."""
    original: RuleText
    events: list[Event] = field(default_factory=list)
    """The filings that adopt or repeal it."""
    copies: dict[FilingSource, RuleText] = field(default_factory=dict)
    """The edited copy in the folder of each filing that amends it."""

    @property
    def name(self) -> str:
        return f"rulebook/{self.exchange}/{self.path}"

    def after(self, entries: Sequence[FilingSource], log: Log) -> RuleText:
        """Gives its text with the edits of `entries`, in that order. One that overlaps is reported and left out."""
        stages = [self.original]
        for entry in entries:
            try:
                stages.append(self._edit(stages[-1], entry))
            except Overlap as overlap:
                self._report_overlap(entry, entries, stages, overlap.place, log)
                stages.append(stages[-1])
        return stages[-1]

    def bases(self, entry: FilingSource) -> list[FilingSource]:
        """Gives the filings that a filing's copy is based on, leaving out any that would make a circle."""
        return [base for base in self._named_as_bases(entry) if entry not in self.ancestors(base)]

    def ancestors(self, entry: FilingSource) -> set[FilingSource]:
        """Gives a filing, those that its copy is based on, those that theirs are based on, and so on."""
        found = set()
        pending = [entry]
        while pending:
            filing = pending.pop()
            if filing not in found:
                found.add(filing)
                pending += self._named_as_bases(filing)
        return found

    def _named_as_bases(self, entry: FilingSource) -> list[FilingSource]:
        based_on = self.copies[entry].front.based_on
        return [other for other in self.copies if other.id in based_on]

    def _edit(self, current: RuleText, entry: FilingSource) -> RuleText:
        """Gives `current` with the changes that a filing made in its copy. Raises Overlap if they do not fit."""
        base = self._text_copied_by(entry)
        edited = self.copies[entry]
        front = _merged_front_matter(base, current, edited)
        return RuleText(front, merge(base.lines, current.lines, edited.lines), edited.node)

    def _text_copied_by(self, entry: FilingSource) -> RuleText:
        bases = self.bases(entry)
        if not bases:
            return self.original
        text = self.copies[bases[0]]
        for other in bases[1:]:
            text = self._edit(text, other)
        return text

    def _fits(self, entry: FilingSource, text: RuleText) -> bool:
        try:
            self._edit(text, entry)
        except Overlap:
            return False
        return True

    def _report_overlap(
        self, entry: FilingSource, entries: Sequence[FilingSource], stages: list[RuleText], place: Place, log: Log
    ) -> None:
        # stages[n] is the text that entries[n] edited. So the filing that is in the way is the one that edited the
        # last text which this edit still fits.
        last_fit = next((n for n in reversed(range(len(stages))) if self._fits(entry, stages[n])), None)
        if last_fit is None:
            others = " and ".join(base.id for base in self.bases(entry))
            message = (
                f"{entry.id} changes text of {self.path} that comes from {others}, which is withdrawn, not yet filed, "
                f"or takes effect later; make this edit again on the text that will be in force"
            )
            log.about(entry.file).error("overlap", message, place)
            return
        other = entries[last_fit]
        message = (
            f"{entry.id} and {other.id} both change this part of {self.path}; "
            f'make one edit on top of the other\'s copy, with "based_on: {other.id}"'
        )
        for blamed in blame(entry, other):
            log.about(blamed.file).error("overlap", message, place)


def _merged_front_matter(base: RuleText, current: RuleText, edited: RuleText) -> FrontMatter:
    values = {}
    for key in sorted(edited.front.model_fields_set - {"based_on"}):
        copied = getattr(base.front, key)
        in_force = getattr(current.front, key)
        wanted = getattr(edited.front, key)
        if wanted == copied:
            values[key] = in_force
        elif in_force in (copied, wanted):
            values[key] = wanted
        else:
            raise Overlap(edited.node.at(key).place)
    return current.front.model_copy(update=values)
