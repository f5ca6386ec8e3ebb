import pytest

from euclid_ring import Phrase, Predicate
from euclid_ring.operators import SCALAR_OPS
from euclid_ring.predicate import Atom
from rewriting import Term
from theorems import catalogue, prove
from theorems.checker import replay

ENTRIES = catalogue.entries("solid") + catalogue.entries("conics")
every_entry = pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry.name)


@every_entry
@pytest.mark.parametrize("method", [None, "frame"])
def test_entry_is_proved_and_replayed(entry, method):
    result = entry.prove(method=method)
    assert result.verdict == "proved"
    assert replay(result.proof.certificate())


@every_entry
def test_twin_off_by_a_millionth_is_refuted(entry):
    statement = entry()
    term, (first, second) = statement.goal.atoms[0].term, statement.points[:2]
    error = (second - first) / 10**6
    twin = Term("add", term, error.square.term) if term.op in SCALAR_OPS else Term("plus", term, error.term)
    assert prove(Predicate("twin", (), [Atom(twin, "=")], Phrase("twin"))).verdict == "refuted"
