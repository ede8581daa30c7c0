"""The editions on either side of a filing, which are those that checks look at."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from filingkit.findings import Finding
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.workspace import Edition, Workspace


@dataclass(frozen=True)
class Step:
    entry: FilingSource
    is_sealed: bool
    before: Edition
    after: Edition
    on_the_day: Edition | None
    """Filings that did not see one another may be at odds once both are in force. None for one that is not filed."""

    @property
    def afterwards(self) -> list[Edition]:
        return [self.after, self.on_the_day] if self.on_the_day else [self.after]


def step_of(entry: FilingSource, workspace: Workspace) -> Step:
    on_the_day = workspace.on(entry.filing.effective) if entry.filing.status == "filed" else None
    return Step(entry, workspace.is_sealed(entry), workspace.before(entry), workspace.after(entry), on_the_day)


def steps_touching(workspace: Workspace, subjects: frozenset[str], withdrawn: Sequence[FilingSource]) -> list[Step]:
    """Returns a step for each filing that may change these. A withdrawn filing counts only if it is named."""
    entries = workspace.filings_touching(subjects)
    return [step_of(entry, workspace) for entry in entries if entry.live or entry in withdrawn]


def as_history(finding: Finding) -> Finding:
    """Nobody can now mend what a sealed filing left behind, so it is at most a warning."""
    return replace(finding, severity="warning")
