"""The redline of 100,000 words, beside lxml.html.diff. Both start from text and end with HTML."""

import random
import time
from statistics import median

from lxml.html.diff import htmldiff
from measure import TURNS

from filingkit.document.markdown import Source, parse_markdown
from filingkit.findings import Log, Place
from filingkit.redline import compare
from filingkit.writers.html import HtmlWriter

WORDS, TO_A_PARAGRAPH = 100_000, 50


def ours(old, new):
    blocks = [parse_markdown(Source(text, lambda line: Place("bench.md", line)), Log()) for text in (old, new)]
    return HtmlWriter().body(compare(*blocks))


def seconds(function, *arguments):
    start = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - start


def results():
    choose = random.Random(1)
    vocabulary = ["".join(choose.choices("abcdefghilmnoprstu", k=choose.randint(2, 9))) for _ in range(3000)]
    zipf = [1 / rank for rank in range(1, len(vocabulary) + 1)]
    old, other = (choose.choices(vocabulary, zipf, k=WORDS) for _ in range(2))
    edited = [choose.choice(vocabulary) if choose.random() < 0.01 else word for word in old]

    def prose(words, form="{}\n\n"):
        return "".join(form.format(" ".join(words[n : n + TO_A_PARAGRAPH])) for n in range(0, WORDS, TO_A_PARAGRAPH))

    def table(changed):
        return "| A | B |\n|---|---|\n" + "".join(
            f"| the same few words again | and here {6 if changed and n % 100 == 0 else 5} more words |\n"
            for n in range(WORDS // 10)
        )

    texts, pages = (prose(old), prose(edited)), [prose(each, "<p>{}</p>") for each in (old, edited)]
    turns = [(seconds(ours, *texts), seconds(htmldiff, *pages)) for _ in range(TURNS)]
    mine, peer = map(median, zip(*turns, strict=True))
    yield "redline, 1% edited", f"{mine:.2f} s", f"lxml.html.diff {peer:.2f} s", f"{peer / mine:.1f} times as fast"
    yield "redline, all rewritten", f"{seconds(ours, prose(old), prose(other)):.2f} s", "", ""
    yield "redline, 10,000 rows alike", f"{seconds(ours, table(False), table(True)):.2f} s", "", ""
