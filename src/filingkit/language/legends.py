"""Tells from a document's title or text whether its author meant it to be confidential.

A document that only speaks of confidentiality, as a rule on confidential information does, is not meant to be.
"""

import re

_IN_A_TITLE = re.compile(
    r"""
      ^\W* (?:strictly\ )? (?:confidential|non-?public) \b      # Confidential dealer volumes; confidential/volumes
        (?!\W+(?:treatment|information)\b)                      #   but not: Confidential information policy
    | (?<!non) (?<!non\W) (?<!not\W) \b confidential \W*$       # Dealer volumes, confidential; volumes-confidential
    | [(\[] (?:confidential|non-?public) [)\]]                  # Volumes (confidential) for 2024
    | \b confidential\ treatment\ requested \b                  # Volumes (confidential treatment requested)
    | \b not\ for\ (?:publication|public\ (?:release|disclosure)) \b
    """,
    re.IGNORECASE | re.VERBOSE,
)
_LEGEND = re.compile(
    r"""
    ^ [^\w\n]*
    (?: (?:FOIA|strictly|highly|business)[ ]                    # FOIA Confidential Treatment Requested
      | (?:privileged|private|proprietary)\ (?:and|&)[ ]        # Privileged and Confidential
    )?
    confidential
    (?: (?:\ (?:and|&)\ (?:privileged|proprietary))? [^\w\n]*$  # **CONFIDENTIAL**
      | \ treatment\ requested \b                               # 17 CFR 145.9(d)(4)
      | [^\w\n]+ (?:not\ for|do\ not) \b                        # Confidential: do not distribute
      | [ ]*:[ ]* (?:yes|true|y) \b                             # confidential: yes, as front matter
    )
    """,
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
# A sentence may wrap so that its last word stands alone on a line.
_END_OF_A_SENTENCE = "confidential."


def is_called_confidential(title: str) -> bool:
    """Returns whether a title, or a file's name without its suffix, calls a document confidential.

    >>> is_called_confidential("Dealer volumes (Confidential)"), is_called_confidential("Non-confidential summary")
    (True, False)
    """
    return bool(_IN_A_TITLE.search(title))


def bears_legend(text: str) -> bool:
    r"""Returns whether a line of a text marks it as confidential.

    >>> bears_legend("**PRIVILEGED AND CONFIDENTIAL**\n\nVolumes"), bears_legend("Hearings are\nconfidential.")
    (True, False)
    """
    return any(legend.strip() != _END_OF_A_SENTENCE for legend in _LEGEND.findall(text))
