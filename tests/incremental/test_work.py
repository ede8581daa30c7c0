import pytest

from filingkit.incremental.cache import Cache
from filingkit.incremental.work import Labelling, StoredApart, Work

NAMES = Labelling(lambda question: question[1:], through_indirect=False)
EVERY_NAME = Labelling(lambda question: question[1:], through_indirect=True)


class Desk:
    """Sizes by symbol, and a count of how often each unit has run."""

    def __init__(self, folder):
        self.folder = folder
        self.sizes = {"CRU": 1000, "DSL": 100}
        self.runs = []
        self.work = Work(Cache(folder))
        self.open()

    def open(self, frame=""):
        self.runs.clear()
        self.work.open(lambda question: str(self.sizes.get(question[1])), frame)

    def restart(self):
        self.work.save()
        self.work = Work(Cache(self.folder))
        self.open()

    def size(self, symbol):
        def read():
            self.runs.append(symbol)
            self.work.note(("size", symbol))
            return self.sizes[symbol]

        return self.work.remember(symbol, read, int)

    def ratio(self, stored_as=int):
        def divide():
            self.runs.append("ratio")
            return self.size("CRU") // self.size("DSL")

        return self.work.remember("ratio", divide, stored_as)


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


@pytest.mark.parametrize("next_run", [Desk.open, Desk.restart])
def test_only_what_read_a_changed_input_runs_again(desk, next_run):
    assert desk.ratio() == 10
    next_run(desk)
    assert (desk.ratio(), desk.runs) == (10, [])
    desk.sizes["DSL"] = 500
    next_run(desk)
    assert (desk.ratio(), desk.runs) == (2, ["ratio", "DSL"])


def test_a_result_that_is_not_plain_data_lasts_only_as_long_as_the_process(desk):
    desk.ratio(stored_as=None)
    desk.restart()
    assert (desk.ratio(stored_as=None), desk.runs) == (10, ["ratio"])


def test_a_new_frame_forgets_everything(desk):
    desk.ratio()
    desk.open(frame="another release")
    desk.ratio()
    assert desk.runs == ["ratio", "CRU", "DSL"]


def test_a_unit_that_catches_an_error_depends_on_what_led_to_it(desk):
    def size_or_nothing():
        try:
            return desk.size("GAS")
        except KeyError:
            return 0

    assert desk.work.remember("gas", size_or_nothing, int) == 0
    desk.sizes["GAS"] = 42
    desk.restart()
    assert desk.work.remember("gas", size_or_nothing, int) == 42


def test_an_indirect_read_makes_a_unit_stale_but_is_not_what_it_rests_on(desk):
    def larger():
        with desk.work.indirectly():
            symbol = max(desk.sizes, key=desk.size)
        return desk.size(symbol)

    desk.work.remember("larger", larger, int)
    desk.restart()
    assert desk.work.labels(NAMES, "larger") == {"CRU"}
    assert desk.work.labels(EVERY_NAME, "larger") == {"CRU", "DSL"}
    desk.sizes["DSL"] = 5000
    desk.restart()
    assert desk.work.remember("larger", larger, int) == 5000


def test_what_is_no_longer_asked_for_is_dropped_in_time(desk):
    desk.ratio()
    for turn in range(30):
        desk.restart()
        desk.size("CRU")
        desk.work.remember(f"turn {turn}", int, int)
    desk.ratio()
    assert desk.runs == ["ratio", "DSL"]


def test_a_result_that_is_stored_apart_is_worked_out_again_if_its_entry_has_gone(desk):
    apart = StoredApart(pack=lambda number: b"ratio is %d" % number, unpack=lambda data: int(data.split()[-1]))
    desk.ratio(apart)
    desk.restart()
    assert (desk.ratio(apart), desk.runs) == (10, [])
    [entry] = [path for path in desk.folder.iterdir() if b"ratio is" in path.read_bytes()]
    entry.unlink()
    desk.restart()
    assert (desk.ratio(apart), desk.runs) == (10, ["ratio"])
