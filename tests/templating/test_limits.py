import subprocess
import sys

import pytest

DOUBLED = "{% set n = namespace(v=START) %}{% for i in range(60) %}{% set n.v = TWICE %}{% endfor %}{{ n.v == n.v }}"
RUNAWAYS = [
    "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}",
    "{% set r = range(99999) %}{% for a in r %}{% for b in r if false %}{% endfor %}{% endfor %}",
    "{% for a in range(99999) %}" + "word " * 200 + "{% endfor %}",
    "{% macro m(n) %}{% if n %}{{ m(n - 1) }}{{ m(n - 1) }}{% endif %}{% endmacro %}{{ m(50) }}",
    DOUBLED.replace("START", "'ab'").replace("TWICE", "n.v ~ n.v"),
    DOUBLED.replace("START", "'ab'").replace("TWICE", "n.v + n.v"),
    DOUBLED.replace("START", "'ab'").replace("TWICE", "n.v | replace('a', n.v)"),
    DOUBLED.replace("START", "'aa'").replace("TWICE", "n.v.join(n.v)"),
    DOUBLED.replace("START", "[1]").replace("TWICE", "[n.v, n.v]"),
    DOUBLED.replace("START", "[1]").replace("TWICE", "n.v + n.v"),
    DOUBLED.replace("START", "7").replace("TWICE", "n.v * n.v"),
    "{{ 'a' | center(9999999999) }}",
    "{{ 'a'.ljust(9999999999) }}",
    "{{ '%9999999999d' | format(1) }}",
    "{{ '{:9999999999}'.format(1) }}",
    "{{ [1] | batch(9999999999, 0) | length }}",
    "{{ range(9999999999) | length }}",
    "{{ 'a' * 9999999999 }}",
    "{{ 9 ** 9999999999 }}",
]
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (800 << 20, 800 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
import filingkit
for finding in filingkit.check(sys.argv[1]).findings:
    print(finding.file, finding.line, finding.code, finding.message)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's caps on memory")
def test_each_runaway_is_refused_at_its_line_within_a_cap(desk):
    for number, text in enumerate(RUNAWAYS, 10):
        desk.write(f"rulebook/TEST/{number}.md", f"---\ntitle: Trial\n---\n{text}\n")
    out = subprocess.run([sys.executable, "-c", CAPPED, desk], capture_output=True, text=True, check=True).stdout
    places = {tuple(line.split()[:3]) for line in out.splitlines()}
    assert places == {(f"rulebook/TEST/{n}.md", "4", "template") for n in range(10, 10 + len(RUNAWAYS))}
    assert "MemoryError" not in out


def test_real_use_is_far_within_it(desk):
    text = (
        "{% for a in range(2000) %}{{ '%04d' | format(a) | replace('0', 'o') }}{{ ',' if not loop.last }}{% endfor %}"
    )
    assert desk.rendered(text).text.endswith("1998,1999")
