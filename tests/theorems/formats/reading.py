"""Reading a file's content as `gaprove prove` would, whatever its format."""

import pytest

from theorems import prove
from theorems.core.figures.survey import survey
from theorems.errors import InputError
from theorems.formats import read_problems


def statements(folder, content):
    path = folder / "problem"  # no suffix: the content must tell the format
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return [problem.statement() for problem in read_problems(path)]


def verdict(folder, content):
    [statement] = statements(folder, content)
    return prove(statement).verdict


def refusal(folder, content):
    with pytest.raises(InputError) as caught:
        statements(folder, content)
    return str(caught.value)


def drawn(statement):
    """The points of one sampled figure, as complex numbers."""
    return {name: complex(*at) for name, at in survey(statement, 0).figures.coordinates().items()}
