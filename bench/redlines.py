"""Measures the redline of 100,000 words beside lxml.html.diff. Both start from text and end with HTML."""

import time
from functools import partial
from random import Random

from lxml.html.diff import htmldiff
from measure import Cost, Result, in_turn, times_as_fast

from filingkit.document.markdown import Source, parse_markdown
from filingkit.findings import Log, Place
from filingkit.redline import compare
from filingkit.writers.html import HtmlWriter

WORDS = 100_000
WORDS_TO_A_PARAGRAPH = 50
ROWS = 10_000


def results(turns):
    random = Random(1)
    vocabulary = ["".join(random.choices("abcdefghilmnoprstu", k=random.randint(2, 9))) for _ in range(3000)]
    # Zipf's law: as in real text, a few words are most of it.
    frequencies = [1 / rank for rank in range(1, len(vocabulary) + 1)]
    old = random.choices(vocabulary, frequencies, k=WORDS)
    unrelated = random.choices(vocabulary, frequencies, k=WORDS)
    edited = [random.choice(vocabulary) if random.random() < 0.01 else word for word in old]

    ours, theirs = in_turn(
        turns,
        partial(timed, redline, prose(old), prose(edited)),
        partial(timed, htmldiff, prose(old, "<p>{}</p>"), prose(edited, "<p>{}</p>")),
    )
    yield times_as_fast("redline of 100,000 words, 1% edited", ours, "`lxml.html.diff`", theirs, 10)
    yield Result("the same, all rewritten", str(timed(redline, prose(old), prose(unrelated))))
    yield Result("the same, as 10,000 rows alike", str(timed(redline, table(edited=False), table(edited=True))))


def redline(old, new):
    sources = [Source(text, partial(Place, "bench.md")) for text in (old, new)]
    old_blocks, new_blocks = (parse_markdown(source, Log()) for source in sources)
    return HtmlWriter().body(compare(old_blocks, new_blocks))


def timed(function, *arguments):
    start = time.perf_counter()
    function(*arguments)
    return Cost(time.perf_counter() - start)


def prose(words, paragraph="{}\n\n"):
    starts = range(0, len(words), WORDS_TO_A_PARAGRAPH)
    return "".join(paragraph.format(" ".join(words[start : start + WORDS_TO_A_PARAGRAPH])) for start in starts)


def table(edited):
    lines = ["| A | B |", "|---|---|"]
    for number in range(ROWS):
        figure = 6 if edited and number % 100 == 0 else 5
        lines.append(f"| the same few words again | and here {figure} more words |")
    return "\n".join(lines) + "\n"
