import pytest

from theorems import Step
from theorems.core.printing import is_abridged, summary, wrap


@pytest.mark.parametrize("length", range(55, 80, 4))
def test_a_summary_is_noticed_wherever_the_line_breaks(length):
    assert is_abridged(wrap(Step(f"{'P' * length} = {summary(700)}")))
    assert not is_abridged(wrap(Step(f"{'P' * length} = {' + '.join('abcdefghijkl')}")))
