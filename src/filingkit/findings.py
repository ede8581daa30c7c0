"""Findings, which say what is wrong with the input and where; the errors that carry them; and a log of them."""

from collections.abc import Iterable
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Severity = Literal["error", "warning"]

EVERYTHING = "*"
"""The subject of a mistake that leaves every document in doubt."""


class Place(NamedTuple):
    """A line of a file, named relative to the workspace."""

    file: str
    line: int = 1

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


@dataclass(frozen=True)
class Finding:
    """One mistake, at the line to edit."""

    code: str
    severity: Severity
    message: str
    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.severity} {self.code}: {self.message}"


class Attributed(NamedTuple):
    """A finding, with a subject that it puts in doubt: see `Log`."""

    subject: str
    finding: Finding


class FilingkitError(Exception):
    """Something that the user can put right, as opposed to a bug."""


class UsageError(FilingkitError):
    """The request makes no sense, or the tool cannot run here. The command line exits with 2."""


class InputError(FilingkitError):
    """The input has errors, listed in `findings`. The command line exits with 1."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


def refusal(code: str, message: str, place: Place) -> InputError:
    """Makes the error to raise for one mistake that stops the work."""
    return InputError([Finding(code, "error", message, *place)])


@dataclass(frozen=True)
class Log:
    """Gathers findings, each with the subjects that it puts in doubt.

    A subject is a file (by default the finding's own) or a contract. A document is refused when an error's subject is
    among its sources, so that a colleague's broken draft does not stop an unrelated build.
    """

    subject: str | None = None
    _subjects: dict[Finding, set[str]] = field(default_factory=dict)

    def about(self, subject: str) -> "Log":
        """Gives a view of the same log, whose new findings put `subject` in doubt."""
        return Log(subject, self._subjects)

    def add(self, finding: Finding) -> None:
        """Notes a finding. One that is added twice is kept once, with both its subjects."""
        self._subjects.setdefault(finding, set()).add(self.subject or finding.file)

    def extend(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self.add(finding)

    def add_all(self, attributed: Iterable[Attributed]) -> None:
        for subject, finding in attributed:
            self._subjects.setdefault(finding, set()).add(subject)

    def attributed(self) -> list[Attributed]:
        return [Attributed(subject, finding) for finding, subjects in self._subjects.items() for subject in subjects]

    def withdraw(self, findings: Iterable[Finding]) -> None:
        """Takes findings out again, as when the user has waived them."""
        for finding in findings:
            self._subjects.pop(finding, None)

    def error(self, code: str, message: str, place: Place) -> None:
        self.add(Finding(code, "error", message, *place))

    def warning(self, code: str, message: str, place: Place) -> None:
        self.add(Finding(code, "warning", message, *place))

    def findings(self, sources: AbstractSet[str] | None = None) -> list[Finding]:
        """Gives all the findings, or those that bear on `sources`, in order of file and line."""
        wanted = []
        for finding, subjects in self._subjects.items():
            if sources is None or EVERYTHING in subjects or subjects & sources:
                wanted.append(finding)
        return sorted(wanted, key=lambda finding: (finding.file, finding.line, finding.code, finding.message))

    def refuse_errors(self, sources: AbstractSet[str] | None = None) -> None:
        """Raises InputError if any error bears on `sources`. With an empty set, only those about EVERYTHING do."""
        findings = self.findings(sources)
        if any(finding.severity == "error" for finding in findings):
            raise InputError(findings)
