"""A file of the rulebook through time: its original, the filings' edited copies, and its text after any of them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from filingkit.findings import Attributed, Finding, Place
from filingkit.workspace.changes import Event
from filingkit.workspace.filings import FilingSource, blame
from filingkit.workspace.merge import Overlap, merge
from filingkit.workspace.rule_text import RuleText


@dataclass(frozen=True)
class Merged:
    """A file's text after a run of filings' edits."""

    text: RuleText
    mistakes: tuple[Attributed, ...] = ()
    last_edit: FilingSource | None = None
    previous: "Merged | None" = None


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

    @property
    def unedited(self) -> Merged:
        return Merged(self.original)

    def edited(self, current: Merged, entry: FilingSource, is_sealed: Callable[[FilingSource], bool]) -> Merged:
        """Returns the text with one more filing's edits.

        An edit that overlaps an earlier one is reported and left out. That of a sealed filing stands, since it was
        filed and cannot be made again.
        """
        try:
            return Merged(self._edit(current.text, entry), current.mistakes, entry, current)
        except Overlap as overlap:
            mistakes = tuple(self._overlaps(current, entry, overlap.place, is_sealed))
        text = self._edit(current.text, entry, prevails=True) if is_sealed(entry) else current.text
        return Merged(text, current.mistakes + mistakes, entry, current)

    def bases(self, entry: FilingSource) -> list[FilingSource]:
        """Returns the filings that its copy is based on, leaving out any that would make a circle."""
        return [other for other in self._named_bases[entry] if entry not in self.with_ancestors([other])]

    def with_ancestors(self, entries: Iterable[FilingSource]) -> set[FilingSource]:
        """Returns these filings, and all that their copies are based on, however indirectly."""
        found = set()
        pending = list(entries)
        while pending:
            entry = pending.pop()
            if entry not in found:
                found.add(entry)
                pending += self._named_bases[entry]
        return found

    @cached_property
    def _named_bases(self) -> dict[FilingSource, list[FilingSource]]:
        by_id = {entry.id: entry for entry in self.copies}
        named = {}
        for entry, text in self.copies.items():
            bases = {by_id[id] for id in text.front.based_on if id in by_id}
            named[entry] = sorted(bases, key=lambda base: base.order)
        return named

    def _edit(self, current: RuleText, entry: FilingSource, prevails: bool = False) -> RuleText:
        edited = self.copies[entry]
        bases = self.bases(entry)
        base = self.copies[bases[0]] if bases else self.original
        for other in bases[1:]:
            base = self._edit(base, other, prevails)
        front = {}
        for key in sorted(edited.front.model_fields_set - {"based_on"}):
            old, now, new = (getattr(text.front, key) for text in (base, current, edited))
            if new != old and now not in (old, new) and not prevails:
                raise Overlap(edited.node.at(key).place)
            front[key] = now if new == old else new
        lines = merge(base.lines, current.lines, edited.lines, prevails)
        return RuleText(current.front.model_copy(update=front), lines, edited.node)

    def _overlaps(
        self, current: Merged, entry: FilingSource, place: Place, is_sealed: Callable[[FilingSource], bool]
    ) -> Iterator[Attributed]:
        if other := self._rival(current, entry):
            blamed = blame(entry, other)
            problem = f"{entry.id} and {other.id} both change this part of {self.path}"
            cure = f'make one edit on top of the other\'s copy, with "based_on: {other.id}"'
        else:
            blamed = [entry]
            bases = " and ".join(base.id for base in self.bases(entry))
            problem = (
                f"{entry.id} changes text of {self.path} that comes from {bases}, which is withdrawn, not yet filed, "
                "or takes effect later"
            )
            cure = "make this edit again on the text that will be in force"
        for filing in blamed:
            if not is_sealed(filing):
                yield Attributed(filing.file, Finding("overlap", "error", f"{problem}; {cure}", *place))
            elif filing is entry:
                outcome = f"{entry.id} is sealed, so its words stand; to change them, make a new filing"
                yield Attributed(filing.file, Finding("overlap", "warning", f"{problem}; {outcome}", *place))

    def _rival(self, current: Merged, entry: FilingSource) -> FilingSource | None:
        """The filing after whose edit `entry` no longer fits; or None if it never did."""
        stage = current
        while stage.previous:
            try:
                self._edit(stage.previous.text, entry)
                return stage.last_edit
            except Overlap:
                stage = stage.previous
        return None
