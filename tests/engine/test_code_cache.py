"""The compiled loops are kept between runs, and no fault in that store changes an answer."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from math import comb
from unittest.mock import Mock

import pytest

from fdsl.base import monitor
from fdsl.engine.native import code_cache, loop_compiler, runner
from fdsl.engine.native.buffers import ints
from fdsl.engine.native.loops import node_loops
from fdsl.engine.native.runner import load_or_compile, machine_code
from tests.reference import ROOT

VOTE = """
import sys
{prelude}
from fdsl.engine import Logic, solve
logic = Logic()
vote = logic.at_least({k}, [logic.variable(i) for i in range(2 * {k})])
print(solve(logic, vote).cut_sets.count())
print(*[name for name in ("llvmlite", "numba", "numpy") if sys.modules.get(name)])
"""


def vote_in_a_new_process(k, prelude=""):
    """The heavy libraries that it took, once its answer is found right."""
    command = [sys.executable, "-c", VOTE.format(k=k, prelude=prelude)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    count, *libraries = done.stdout.split()
    assert int(count) == comb(2 * k, k)
    return libraries


@pytest.fixture(scope="module")
def object_file():
    assert machine_code()
    return code_cache.read(code_cache.cache_file()) or loop_compiler.compile_loops()


@pytest.fixture
def compilations(object_file, tmp_path, monkeypatch):
    """An empty cache, and a list that grows each time the compiler is needed."""
    calls = []
    monkeypatch.setenv("FDSL_CACHE_DIR", str(tmp_path / "缓存 folder"))
    monkeypatch.setattr(loop_compiler, "compile_loops", lambda: calls.append(1) or object_file)
    return calls


def works(code):
    tally = ints(1)
    code.function(node_loops.count_marks)(0, 3, ints(6, 1), tally)
    return tally[0] == 6


def test_a_small_tree_imports_no_heavy_library():
    assert vote_in_a_new_process(3) == []


def test_a_large_tree_needs_only_llvmlite_once_the_loops_are_compiled(compilations):
    load_or_compile()
    assert vote_in_a_new_process(150) == ["llvmlite"]


def test_without_numba_the_plain_kernel_does_everything(compilations):
    missing = "sys.modules['numba'] = sys.modules['llvmlite'] = None"
    assert vote_in_a_new_process(220, missing) == []


def test_the_loops_are_compiled_once(compilations):
    assert works(load_or_compile()) and works(load_or_compile())
    assert len(compilations) == 1


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: bytes(len(data)),
        lambda data: data[:900] + bytes([data[900] ^ 1]) + data[901:],
    ],
)
def test_a_damaged_cache_is_replaced(compilations, damage):
    load_or_compile()
    path = code_cache.cache_file()
    whole = path.read_bytes()
    path.write_bytes(damage(whole))
    assert works(load_or_compile())
    assert path.read_bytes() == whole


def test_a_cache_folder_that_cannot_be_made_only_costs_time(compilations, tmp_path):
    (tmp_path / "缓存 folder").write_bytes(b"a file is in the way")
    assert not code_cache.can_write(code_cache.cache_file())
    assert works(load_or_compile())


def test_writers_at_once_leave_one_whole_file(compilations, object_file):
    path = code_cache.cache_file()

    def write_then_read(_):
        code_cache.write(path, object_file)
        return code_cache.read(path)

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(write_then_read, range(12))) - {None} == {object_file}
    assert list(path.parent.iterdir()) == [path]


def test_a_changed_loop_does_not_meet_the_old_machine_code(tmp_path):
    shutil.copytree(ROOT / "fdsl", tmp_path / "fdsl", ignore=shutil.ignore_patterns("__pycache__"))
    script = "from fdsl.engine.native.code_cache import cache_file; print(cache_file())"

    def key():
        return subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)

    assert key().strip() == str(code_cache.cache_file())
    with (tmp_path / "fdsl/engine/native/loops/operations.py").open("a") as file:
        file.write("CHOOSE = 9\n")
    assert key().strip() != str(code_cache.cache_file())


def test_code_for_another_target_is_kept_apart(monkeypatch):
    before = code_cache.cache_file()
    monkeypatch.setenv("NUMBA_CPU_NAME", "another")
    assert code_cache.cache_file() != before
    assert before.parent.name == "kernel"


def test_nothing_is_stored_after_an_upgrade_has_replaced_the_files(compilations, monkeypatch):
    monkeypatch.setattr(code_cache, "_read_sources", lambda: [b"newer"])
    assert works(load_or_compile())
    assert not code_cache.cache_file().exists()


class Cancelled(BaseException):
    pass


def test_neither_the_time_limit_nor_an_edit_ends_the_compiling(
    compilations, object_file, monkeypatch
):
    now = [0.0]
    monkeypatch.setattr(monitor, "monotonic", lambda: now[0])

    def slowly():
        now[0] += 60
        monitor.checkpoint()
        return object_file

    def cancel(_):
        raise Cancelled

    monkeypatch.setattr(loop_compiler, "compile_loops", slowly)
    with monitor.watching(seconds=2, show=cancel):
        assert works(load_or_compile())
        now[0] += 1
        with pytest.raises(Cancelled):
            monitor.checkpoint()
        now[0] += 1
        with pytest.raises(monitor.LimitReached):
            monitor.checkpoint()
    assert code_cache.read(code_cache.cache_file()) == object_file


def test_ctrl_c_ends_the_compiling(compilations, monkeypatch):
    monkeypatch.setattr(loop_compiler, "compile_loops", Mock(side_effect=KeyboardInterrupt))
    with pytest.raises(KeyboardInterrupt), monitor.watching():
        machine_code.__wrapped__()


def test_a_failure_to_compile_is_told_once_with_its_cause(compilations, monkeypatch):
    failure = OSError("no executable memory\nand a long trace")
    monkeypatch.setattr(loop_compiler, "compile_loops", Mock(side_effect=failure))
    monkeypatch.setattr(runner, "machine_code", cache(machine_code.__wrapped__))
    told = []
    with monitor.watching(warn=told.append):
        assert not any(runner.Runner(None).compiles(1e9) for _ in range(2))
    assert [(each.severity, each.code) for each in told] == [("warning", "no-numba")]
    assert told[0].message.endswith("OSError: no executable memory")
