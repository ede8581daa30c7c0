"""A file of the rulebook through time: its original, the filings' edited copies, and its text after any of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from filingkit.findings import Log, Place
from filingkit.workspace.changes import Event
from filingkit.workspace.filings import FilingSource, blame
from filingkit.workspace.merge import Overlap, merge
from filingkit.workspace.rule_text import RuleText


@dataclass(eq=False)
class RuleFile:
    exchange: str
    path: str
    """Within the exchange's folder."""
    original: RuleText
    events: list[Event] = field(default_factory=list)
    copies: dict[FilingSource, RuleText] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return f"rulebook/{self.exchange}/{self.path}"

    def after(self, entries: Sequence[FilingSource], log: Log) -> RuleText:
        """Its text with the edits of `entries`, in that order. An edit that overlaps is reported and left out."""
        stages = [self.original]
        for entry in entries:
            try:
                stages.append(self._edit(stages[-1], entry))
            except Overlap as overlap:
                self._report(entry, entries, stages, overlap.place, log)
                stages.append(stages[-1])
        return stages[-1]

    def bases(self, entry: FilingSource) -> list[FilingSource]:
        """The filings that its copy is based on, leaving out any that would make a circle."""
        named = [other for other in self.copies if other.id in self.copies[entry].front.based_on]
        return [other for other in named if entry not in self.ancestors(other)]

    def ancestors(self, entry: FilingSource) -> set[FilingSource]:
        found, pending = set(), [entry]
        while pending:
            if (each := pending.pop()) not in found:
                found.add(each)
                pending += (other for other in self.copies if other.id in self.copies[each].front.based_on)
        return found

    def _edit(self, current: RuleText, entry: FilingSource) -> RuleText:
        edited, bases = self.copies[entry], self.bases(entry)
        base = self.copies[bases[0]] if bases else self.original
        for other in bases[1:]:
            base = self._edit(base, other)
        front = {}
        for key in edited.front.model_fields_set - {"based_on"}:
            old, now, new = (getattr(text.front, key) for text in (base, current, edited))
            if new != old and now not in (old, new):
                raise Overlap(edited.node.at(key).place)
            front[key] = now if new == old else new
        return RuleText(
            current.front.model_copy(update=front), merge(base.lines, current.lines, edited.lines), edited.node
        )

    def _report(
        self, entry: FilingSource, entries: Sequence[FilingSource], stages: list[RuleText], place: Place, log: Log
    ) -> None:
        def fits(stage: RuleText) -> bool:
            try:
                return bool(self._edit(stage, entry))
            except Overlap:
                return False

        last_fit = next((n for n in reversed(range(len(stages))) if fits(stages[n])), None)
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
