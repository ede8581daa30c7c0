"""Does to a generated workspace what its user would: runs commands, edits a contract, and watches the preview."""

import contextlib
import http.client
import json
import re
import shutil
import subprocess
import sys
import time

import yaml
from generate import EXCHANGE
from measure import Cost, cost_of

FILINGKIT = (sys.executable, "-m", "filingkit")
LONGEST_WAIT = 120
DRAFT = """\
exchange: {exchange}
kind: 40.6(a)
title: A Larger Block Minimum
filed: 2025-03-03
effective: 2025-04-01
amends:
  {symbol}: {{block_minimum: 333}}
opposing_views: none
core_principles:
  2: The Exchange will enforce the rules as changed.
"""


class Desk:
    def __init__(self, root):
        self.root = root
        self._file, self.symbol = _contract_to_edit(root)
        self._block_minimum = 770

    def run(self, *arguments):
        return cost_of(*FILINGKIT, *arguments, "-C", self.root)

    def run_cold(self, *arguments):
        """Runs the command with no cache and no earlier output."""
        for name in ("output", ".filingkit-cache"):
            shutil.rmtree(self.root / name, ignore_errors=True)
        return self.run(*arguments)

    def run_after_edit(self, *arguments):
        self.edit()
        return self.run(*arguments)

    def edit(self):
        """Gives one contract a block minimum that it never had, and returns the words that then show it."""
        self._block_minimum += 1
        text = self._file.read_text(encoding="utf-8")
        start = text.index("block_minimum:", text.index(f"symbol: {self.symbol}\n"))
        end = text.index("\n", start)
        self._file.write_text(f"{text[:start]}block_minimum: {self._block_minimum}{text[end:]}", encoding="utf-8")
        return f"{self._block_minimum} contracts"

    def seal_another(self):
        """Drafts an amendment and checks it, as its author would. Returns the cost of sealing it, and removes it."""
        folder = self.root / "filings" / "NEXT"
        folder.mkdir()
        (folder / "filing.yaml").write_text(DRAFT.format(exchange=EXCHANGE, symbol=self.symbol), encoding="utf-8")
        (folder / "letter.md").write_text("Members have asked for it.\n", encoding="utf-8")
        self.run("check")
        cost = self.run("seal", "NEXT")
        shutil.rmtree(folder)
        return cost

    @contextlib.contextmanager
    def serving(self):
        """Runs `filingkit serve` on a free port of this computer, and gives a browser on the contract's page."""
        command = [*FILINGKIT, "serve", "--port", "0", "-C", str(self.root)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as server:
            try:
                yield Browser(self, _port_announced(server.stdout))
            finally:
                server.terminate()


class Browser:
    """Asks for what the preview's own script does: the state, which has the errors, and when that changes the page."""

    def __init__(self, desk, port):
        self._desk, self._port = desk, port
        self._page = f"/contracts/{EXCHANGE}/{desk.symbol}.html"
        self._get(self._page)

    def save_and_wait(self):
        """Returns the time from saving an edit to having the page that shows it."""
        # A person's saves do not come so close together that the server takes them for one.
        time.sleep(1)
        state = json.loads(self._get("/_state"))
        words = self._desk.edit()
        start = time.perf_counter()
        while time.perf_counter() - start < LONGEST_WAIT:
            state, old_state = json.loads(self._get(f"/_state?since={state['saves']}")), state
            if errors := state["errors"]:
                raise SystemExit(f"serve found an error in the edit: {errors[0]}")
            if state != old_state and words in self._get(self._page):
                return Cost(time.perf_counter() - start)
        raise SystemExit("serve never showed the edit")

    def _get(self, path):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self._port, LONGEST_WAIT)) as connection:
            connection.request("GET", path)
            response = connection.getresponse()
            if response.status != http.HTTPStatus.OK:
                raise SystemExit(f"serve answered {response.status} for {path}")
            return response.read().decode()


def _port_announced(lines):
    said = []
    for line in lines:
        if address := re.search(r"http://127\.0\.0\.1:(\d+)", line):
            return int(address[1])
        said.append(line)
    raise SystemExit(f"serve did not start:\n{''.join(said)}")


def _contract_to_edit(root):
    """Returns the file and symbol of a contract that no filing names, since what is sealed may not be edited."""
    filed = "".join(path.read_text(encoding="utf-8") for path in root.glob("filings/*/filing.yaml"))
    for path in sorted(root.glob("contracts/[0-9]*.yaml")):
        text = path.read_text(encoding="utf-8")
        for contract in yaml.safe_load(text)["contracts"]:
            symbol = contract["symbol"]
            is_underlying = f"underlying: {symbol}" in text
            if symbol not in filed and not is_underlying and "block_minimum" in contract:
                return path, symbol
    raise SystemExit("every contract is named in a filing; ask for more contracts or fewer filings")
