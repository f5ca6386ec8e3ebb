import pytest

from ga import LimitError
from rewriting import BudgetExceeded
from rewriting.budgets import Meter, OutOfTime, TooLarge, check_time, time_left, time_limit
from theorems.polynomial import Unfinished


def test_a_meter_stops_just_past_its_limit():
    meter = Meter(10, "too much", LimitError)
    meter.spend(10)
    with pytest.raises(LimitError, match="too much"):
        meter.spend(1)


def test_every_meter_heeds_the_time_limit():
    with time_limit(-1), pytest.raises(OutOfTime):
        Meter().spend(1)
    assert time_left() is None


def test_an_inner_time_limit_cannot_outlast_the_outer_one():
    with time_limit(-1), time_limit(1000), pytest.raises(OutOfTime, match="after -1 s"):
        check_time()


def test_the_outer_time_limit_returns_after_an_inner_one():
    with time_limit(1000):
        with time_limit(-1):
            assert time_left() < 0
        assert time_left() > 0


@pytest.mark.parametrize("error", [BudgetExceeded, LimitError, Unfinished])
def test_exceptions_for_size_have_one_base(error):
    assert issubclass(error, TooLarge)
