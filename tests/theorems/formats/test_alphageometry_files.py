"""The layout of problem files, their dialects, and bad input."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from theorems.errors import InputError
from theorems.formats import read_problems
from theorems.formats.alphageometry.parser import parse

GOOD = "a b c = triangle a b c; m = midpoint m a b ? coll a b m"


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(content, encoding="utf-8"):
        (tmp_path / "set.txt").write_bytes(content.encode(encoding))
        return list(read_problems("set.txt"))

    return read


def said(problem):
    try:
        statement = problem.statement()
    except InputError as error:
        return str(error)
    return statement.name, statement.hypotheses, statement.claim


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_spacing_comments_and_encodings_change_nothing(read, encoding):
    untidy = (
        "# a set\r\n\r\n  one \r\n\r\n\ta  b c=triangle;m\xa0= midpoint a b;?coll a b m ; # easy\r\n \r\n"
    )
    assert list(map(said, read(untidy, encoding))) == list(map(said, read(f"one\n{GOOD}\n")))


def test_a_problem_survives_pickling(read):
    (problem,) = read(f"one\n{GOOD}")
    assert said(pickle.loads(pickle.dumps(problem))) == (
        "one",
        ("m is the midpoint of ab",),
        "a, b, m are collinear",
    )


def test_a_missing_or_garbled_line_costs_only_its_own_problem(read):
    lines = ["lonely", "page?id=3", GOOD, GOOD, "garbled", "a b c triangle", "Is n = 3?", GOOD, "last"]
    problems = read("\n".join(lines))
    assert [(problem.name, problem.line, isinstance(said(problem), str)) for problem in problems] == [
        ("lonely", 1, True),
        ("page?id=3", 3, False),
        ("set:4", 4, False),
        ("garbled", 6, True),
        ("Is n = 3?", 8, False),
        ("last", 9, True),
    ]


def test_a_legacy_code_page_is_named(read):
    bad, good = read(f"# é\nthéorème\n{GOOD}\nplain\n{GOOD}", "latin-1")
    assert said(bad).startswith("set.txt:2: the text is not valid UTF-8")
    assert said(good)[0] == "plain"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "a b = segment; m = midpiont m a b ? coll a b m",
            "construction 'midpiont'; the nearest is 'midpoint'",
        ),
        ("a b = segment ? col a b a", "unknown goal 'col'; the nearest is 'coll'"),
        (
            "a b = segment; m = midpoint m a ? coll a b m",
            "'midpoint' takes 3 arguments (midpoint x a b), not 2",
        ),
        ("a b = segment; m = midpoint m a b a ? coll a b m", "'midpoint' takes 3 arguments"),
        ("a b = triangle ? coll a b a", "'triangle' makes 3 point(s)"),
        (
            "a b = segment; m = midpoint n a b ? coll a b m",
            "needs the new 'm' in the place of x in midpoint x a b, not 'n'",
        ),
        ("a b = segment; m = midpoint m a m ? coll a b m", "the point 'm' is not defined"),
        ("a b1 = segment; m = midpoint m a b2 ? coll a b m", "'b2' is not defined; the nearest is 'b1'"),
        ("a b = segment ? coll a b q", "the point 'q' is not defined"),
        ("a b = segment; b = free ? coll a b a", "the point 'b' is already defined"),
        ("a a = segment ? coll a a a", "the point 'a' is already defined"),
        ("a b = segment a b", "the goal is missing"),
        ("a b = segment a b ? ", "the goal is missing after '?'"),
        ("a b = segment ? coll a b", "'coll' takes at least 3 arguments"),
        ("a b = segment ? para a b a", "'para' takes 4 arguments"),
        ("a b = segment ? cyclic a b a b", "three of them different"),
        ("a b = segment ? coll a b a ? coll a b a", "a second '?'"),
        ("a b = segment c = free ? coll a b c", "a second '='"),
        ("a b = segment; c free ? coll a b c", "'=' is missing"),
        ("a b = segment; c = ? coll a b c", "the construction is missing"),
        ("a b = segment; c = midpoint a b, mirror a b ? coll a b c", "two constructions each fix"),
        ("a@1 b = segment ? coll a b a", "'1' is not a pair of coordinates"),
        ("a 2 = segment ? coll a a a", "'2' cannot name a point"),
        ("a b = segment; c = s_angle a b c wide ? coll a b c", "'wide' is not an angle"),
        ("a b = segment ? rconst a b a b 1/0", "'1/0' divides by zero"),
        ("a b = segment ? lconst a b -1", "must be positive"),
        ("a b = segment ? lconst a b 1e999999999", "is not a number"),
        ("a b = segment ? aequation 1/2 a b a b 0o", "only its whole multiples"),
        ("a b = segment ? aequation 999999999999 a b a b 0o", "from 1 to 100"),
        ("a = free;" * 5001 + " ? coll a a a", "at most 5000 points"),
    ],
    ids=lambda text: text[:40],
)
def test_bad_input_is_named_with_its_place(read, text, message):
    _, bad, good = read(f"first\n{GOOD}\nbad\n{text}\ngood\n{GOOD}")
    assert said(bad).startswith("set.txt:4: ")
    assert message in said(bad)
    assert said(good)[0] == "good"


@pytest.mark.parametrize(
    ("content", "message"), [(" \n", "the file is empty"), ("x = 1;\n", "no problem found")]
)
def test_a_file_without_problems_is_refused(read, content, message):
    with pytest.raises(InputError, match=f"set.txt: {message}"):
        read(content)


WORDS = "a b x y = ; , ? | @ 1_2 30o 0 * on_line s_angle square diff lequation"


@given(st.lists(st.sampled_from(WORDS.split())))
def test_any_jumble_of_words_is_read_or_refused(words):
    for text in (f"a b = segment; {' '.join(words)} ? diff a b", f"a b = segment ? {' '.join(words)}"):
        try:
            assert parse(text).claim
        except InputError as error:
            assert error.cause


@pytest.mark.parametrize(
    ("clause", "claim"),
    [
        ("d = parallelogram a b c d", "are similar"),
        ("d = s_angle a b d 30", "are similar"),
        ("d = parallelogram d a b c", "are directly similar"),
        ("d e = square d e a b", "are directly similar"),
        ("d = s_angle a b d 30o", "are directly similar"),
    ],
)
def test_the_dialect_of_the_file_decides_the_sense_of_simtri(read, clause, claim):
    problem, _ = read(
        f"one\na b c = triangle ? simtri a b c a c b\ntwo\na b c = triangle; {clause} ? diff a d"
    )
    assert problem.statement().claim.endswith(claim)


def test_hints_auxiliary_points_and_questions():
    statement = parse("a@1_-2.5 b = segment | m@0_1e-3 = midpoint a b ? lcompute a b; acompute a b b a")
    assert [statement.names[point.term] for point in statement.points] == ["a", "b"]
    assert (statement.goal, list(statement.hints.values())) == (None, [(1, -2.5)])
    assert [(question.kind, len(question.points)) for question in statement.questions] == [
        ("length", 2),
        ("angle", 4),
    ]
    assert len(parse("a b = segment | m = midpoint a b ? coll a b m").points) == 3


def test_too_many_intersections_with_circles_are_refused():
    chain = "; ".join(f"p{n + 1} = on_circle a p{n}, on_line b p{n}" for n in range(2000))
    with pytest.raises(InputError, match=r"at most 300 intersections with circles \(in 'p301 ="):
        parse(f"a b p0 = triangle; {chain} ? cong a p0 a p2000")


def test_a_long_chain_is_read():
    chain = "; ".join(f"p{n + 1} = midpoint p{n} a" for n in range(2000))
    assert len(parse(f"a p0 = segment; {chain} ? coll a p0 p2000").points) == 2002


@pytest.mark.corpus
def test_every_problem_of_the_corpora_is_read(corpora):
    files = [
        *corpora.glob("alphageometry/*_ag_*.txt"),
        *corpora.glob("newclid/*.txt"),
        *corpora.glob("own/*.txt"),
    ]
    assert len([problem.statement() for file in files for problem in read_problems(file)]) == 758
