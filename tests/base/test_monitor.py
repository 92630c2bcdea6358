from types import SimpleNamespace
from unittest.mock import patch

import pytest

from fdsl.base import monitor
from tests.helpers import codes, errors


def holding(megabytes):
    return patch("psutil.Process.memory_info", lambda _: SimpleNamespace(rss=megabytes * 2**20))


def test_the_default_limit_leaves_a_host_programs_own_memory_out():
    with monitor.watching(), holding(50_000):
        assert monitor.spare_bytes() > 0
        with holding(55_000), pytest.raises(monitor.LimitReached):
            monitor.reserve(2**24)


def test_a_stated_limit_is_on_the_whole_process():
    with monitor.watching(megabytes=1000), holding(900):
        assert monitor.spare_bytes() == 100 * 2**20


def test_running_out_of_memory_is_a_limit_and_not_a_crash():
    with pytest.raises(monitor.LimitReached, match="memory"), monitor.watching():
        raise MemoryError


def test_a_limit_met_in_an_unasked_curve_is_not_swallowed(monkeypatch):
    def out_of_memory(*_):
        monitor.reserve(2**50)

    monkeypatch.setattr("fdsl.analysis.time.timeline.sides_of", out_of_memory)
    found = errors(
        "let mission = 8760\ntree T = a\n"
        "event a = periodic_test(rate = 1e-6, interval = 730, first_test = 730, time = mission)"
    )
    assert codes(found) == ["memory-limit"]
