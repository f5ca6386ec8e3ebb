"""Each construction and goal against plain coordinates."""

import pytest

from tests.theorems.formats.figures import figures
from theorems.formats.alphageometry.constructions import CONSTRUCTIONS
from theorems.formats.alphageometry.goals import GOALS
from theorems.formats.alphageometry.parser import parse

FREE = "; ".join(f"{name} = free" for name in "abcdefg")
BISECTORS = "eqangle a b a i a i a c, eqangle b c b i b i b a"
FEET = "coll x b c, perp i x b c, coll y c a, perp i y c a, coll z a b, perp i z a b"
MIDPOINTS = "coll x b c, cong x b x c, coll y c a, cong y c y a, coll z a b, cong z a z b"
TANGENT = "cong a x a b, cong c y c d, perp a x x y, perp c y x y"
TANGENTS = f"{TANGENT}, cong a z a b, cong c i c d, perp a z z i, perp c i z i, apart x z"
SQUARE = "perp a b b x, cong a b b x, para a b x y, para a y b x, left a b x"
SIMILAR = "eqangle a b a c d e d x, eqangle b a b c e d e x"
OPPOSITE = "eqangle a b a c d x d e, eqangle b a b c e x e d"

# The points a to g are free. Each clause must give the relations beside it.
MEANINGS = {
    "x = on_line a b": "coll x a b",
    "x = on_opline a b": "coll x a b, obtuse x a b",
    "x = between_bound a b": "coll x a b, obtuse a x b",
    "x = on_pline a b c": "para x a b c",
    "x = on_pline0 a b c": "para x a b c",
    "x = on_tline a b c": "perp x a b c",
    "x = on_bline a b": "cong x a x b",
    "x = iso_triangle_vertex a b": "cong x a x b",
    "x = iso_triangle_vertex_angle a b": "eqangle x a a b a b x b",
    "x = lc_tangent a b": "perp a x a b",
    "x = angle_bisector a b c, on_line a c": "eqangle b a b x b x b c, obtuse a x c",
    "x = angle_mirror a b c": "eqangle b a b c b c b x",
    "x = on_aline a b c d e": "eqangle a x a b d c d e",
    "x = on_aline0 a b c d e f g": "eqangle a b c d e f g x",
    "x = on_aline2 a b c d e": "eqangle x a x b d c d e",
    "x = s_angle a b x 15": "aconst b a b x 15",
    "x = s_angle a b x -15o": "aconst b a b x -15",
    "x = aconst a b c x 2pi/5": "aconst a b c x 72",
    "x = on_circle a b": "cong a x a b",
    "x = on_circum a b c": "cyclic a b c x",
    "x = on_dia a b": "perp x a x b",
    "x = eqdistance a b c": "cong x a b c",
    "x = eqangle2 a b c": "eqangle a b a x c x c b",
    "x = eqangle3 a b d e f": "eqangle x a x b d e d f",
    "x = lconst x a 3/2": "lconst x a 1.5",
    "x = l2const x a 9": "lconst x a 3",
    "x = rconst a b c x 2/3": "rconst a b c x 2/3",
    "x = r2const a b c x 4/9": "rconst a b c x 2/3",
    "x = rconst2 x a b 1/3": "rconst x a x b 1/3",
    "x = rconst2 x a b 1/1": "cong x a x b",
    "x = eqratio a b c d e f g": "eqratio a b c d e f g x",
    "x = eqratio6 a b c d e f": "eqratio a x b x c d e f",
    "x = eqratio6 a b c d d c": "cong a x b x",
    "x = intersection_ll a b c d": "coll x a b, coll x c d",
    "x = intersection_lp a b c d e": "coll x a b, para c x d e",
    "x = intersection_lt a b c d e": "coll x a b, perp c x d e",
    "x = intersection_pp a b c d e f": "para x a b c, para x d e f",
    "x = intersection_tt a b c d e f": "perp x a b c, perp x d e f",
    "x = intersection_lc a c b": "coll x a b, cong c b c x, apart x b",
    "x = intersection_cc b c a": "cong b a b x, cong c a c x, apart x a",
    "x = midpoint a b": "coll x a b, cong x a x b",
    "x = mirror a b": "coll x a b, cong b a b x, apart x a",
    "x = foot a b c": "perp x a b c, coll x b c",
    "x = reflect a b c": "cong b a b x, cong c a c x, apart x a",
    "x = circle a b c": "cong x a x b, cong x a x c",
    "x = circumcenter a b c": "cong x a x b, cong x a x c",
    "x = orthocenter a b c": "perp x a b c, perp x b c a",
    "i = incenter a b c": f"{BISECTORS}, same_side i a b c, same_side i b c a, same_side i c a b",
    "i = excenter a b c": f"{BISECTORS}, across i a b c",
    "x y z i = incenter2 a b c": f"{BISECTORS}, {FEET}, obtuse b x c, obtuse c y a",
    "x y z i = excenter2 a b c": f"{BISECTORS}, {FEET}, across i a b c",
    "x y z i = centroid a b c": f"{MIDPOINTS}, coll a x i, coll b y i",
    "x y z i = ninepoints a b c": f"{MIDPOINTS}, cong i x i y, cong i x i z",
    "x = eq_triangle a b": "cong x a a b, cong x b a b",
    "x = parallelogram a b c x": "para a b c x, para a x b c",
    "x = parallelogram x a b c": "para a b c x, para a x b c",
    "x = shift b c d": "cong x b c d, cong x c b d, para x b c d",
    "x = psquare a b": "cong x a a b, perp x a a b, left a b x",
    "x = nsquare a b": "cong x a a b, perp x a a b, left a x b",
    "x y = square a b x y": SQUARE,
    "x y = square x y a b": SQUARE,
    "x = iso_trapezoid2 a b c": "cong x b a c, cong x a b c, para a b c x",
    "x = simtri a b c d e": SIMILAR,
    "x = simtrir a b c d e": OPPOSITE,
    "y x = contri a b c d": "cong a b d y, eqangle a b a c d y d x, eqangle b a b c y d y x",
    "y x = contrir a b c d": "cong a b d y, eqangle a b a c d x d y, eqangle b a b c y x y d",
    "x y = trisegment a b": "coll x a b, coll y a b, rconst a x a b 1/3, rconst b y a b 1/3, cong a x x y",
    "x y = trisect a b c": "coll x a c, coll y a c, eqangle b a b x b x b y, eqangle b x b y b y b c, "
    "obtuse a x y, obtuse x y c",
    "x y z = 3peq a b c": "coll z b c, coll x a b, coll y a c, coll x y z, cong z x z y, apart x y",
    "x y = tangent a b c": "cong b x b c, perp a x b x, cong b y b c, perp a y b y, apart x y",
    "x y = cc_tangent0 a b c d": f"{TANGENT}, same_side a c x y",
    "x y z i = cc_tangent a b c d": f"{TANGENTS}, same_side a c x y, same_side a c z i",
    "x y z i = cc_itangent a b c d": f"{TANGENTS}, across a c x y, across a c z i",
    "o = circle a b d; p = between_bound b d; x y z i = 2l1c a b p o": "coll x a p, coll y b p, "
    "cong o a o z, coll i o z, cong i x i y, cong i y i z, perp i x a p, perp i y b p, "
    "acute x p a, acute y p b, acute i z o",
    "p = on_tline b b c; q = on_circle c b; x y = e5128 p b c q": "cong c b c x, coll y p b, coll x y q, "
    "eqangle p b p q x p x y, apart x q",
    "p q = segment": "apart p q",
    "p q r = triangle": "apart p q, apart q r, apart r p",
    "p q r s = quadrangle": "apart p q, apart r s",
    "p q r s t = pentagon": "apart p q, apart s t",
    "r p q = between": "coll p q r, obtuse p r q",
    "p q r = acute_triangle": "acute p q r, acute q r p, acute r p q",
    "p q r = r_triangle": "perp p q p r",
    "p q r = iso_triangle": "cong p q p r",
    "p q r = iso_triangle0": "cong p q p r",
    "p q r = risos": "perp p q p r, cong p q p r",
    "p q r = ieq_triangle": "cong p q q r, cong q r r p",
    "p q r = triangle12": "rconst p q p r 1/2",
    "o p q r = test_r20": "cong o p o q, cong o p o r, coll o p r",
    "p q r s m = test_r25": "coll m p q, cong m p m q, coll m r s, cong m r m s, apart r s",
    "p q r s = trapezoid": "para p q r s",
    "p q r s = r_trapezoid": "para p q r s, perp p q p s",
    "p q r s = eq_trapezoid": "para p q r s, cong s p q r, cong p r q s",
    "p q r s = iso_trapezoid": "para p q r s, cong s p q r, cong p r q s",
    "p q r s = eq_quadrangle": "cong s p q r",
    "p q r s = eqdia_quadrangle": "cong s q p r",
    "p q r s = rectangle": "perp p q q r, para p q r s, para p s q r",
    "p q r s = isquare": "perp p q q r, cong p q q r, para p q r s, para p s q r",
    "x = free, sameclock a b c a b x": "same_side c x a b",
    "x = on_bline a b, on_bline b c, on_bline c a": "cong x a x b, cong x b x c",
    "x = midpoint a b, on_bline a b": "coll x a b, cong x a x b",
}


def check(clauses, relations):
    statement = parse(f"{clauses} ? diff a b")
    for figure in figures(statement):
        assert [relation for relation in relations if not figure.shows(relation)] == []
        for point in statement.points:
            if point.definition:
                assert all(
                    map(figure.holds, [*point.definition.relations(point), *point.definition.conditions])
                )


@pytest.mark.parametrize("clause", MEANINGS)
def test_a_construction_gives_its_relations(clause):
    check(f"{FREE}; {clause}", MEANINGS[clause].split(", "))


def test_every_construction_has_a_meaning_above():
    assert set(CONSTRUCTIONS) <= {word.strip(",") for clause in MEANINGS for word in clause.split()}


@pytest.mark.corpus
def test_each_definition_of_alphageometry_holds(corpora):
    lines = (corpora / "alphageometry" / "defs.txt").read_text().splitlines()
    premises = {
        "2l1c": "a b c = triangle; o = on_bline a b",
        "e5128": "b c = segment; a = on_tline b b c; d = on_circle c b",
    }
    for usage, needs, facts in zip(lines[0::6], lines[2::6], lines[3::6], strict=True):
        name, *arguments = usage.replace("x y", "x 25").split() if "s_angle" in usage else usage.split()
        old = needs.partition("=")[0].split()
        new = [word for word in arguments if word not in old and word != "25"]
        setup = premises.get(name, "; ".join(f"{word} = free" for word in old))
        spare = "".join(f"; {word} = free" for word in "ab" if word not in arguments)
        relations = [part.rpartition(":")[2].strip() for part in facts.replace(";", ",").split(",")]
        relations = [text.replace("x y", "x 25") if name == "s_angle" else text for text in relations if text]
        check(f"{setup}; {' '.join(new)} = {name} {' '.join(arguments)}{spare}", relations)


SETTING = (
    "a = free; b = lconst b a 2; c d = square a b c d; m = midpoint a c; n = midpoint a b; p = free; "
    "e = s_angle b a e 30o; k = midpoint c d; z = on_circle m a"
)
TRUE_AND_FALSE = [
    ("coll a m c a", "coll a m c b"),
    ("ncoll a b c", "ncoll a m c"),
    ("ncoll a m c b", "ncoll a m c m"),
    ("cyclic a b c d z", "cyclic a b c d p"),
    ("circle m a b c z", "circle m a b c p"),
    ("diff a b c", "diff a b a"),
    ("para a b c d", "para a c b d"),
    ("npara a c b d", "npara a b c d"),
    ("perp a c b d", "perp a b c d"),
    ("nperp a b c d", "nperp a c b d"),
    ("pythagorean_premises a b d", "pythagorean_premises b a d"),
    ("pythagorean_conclusions a b d", "pythagorean_conclusions b a d"),
    ("cong a c b d", "cong a c a b"),
    ("midp m b d", "midp b m d"),
    ("eqangle a b a c a c a d", "eqangle a b a c a d a c"),
    ("eqangle6 a b a c a c a d", "eqangle6 a b a c a d a c"),
    ("eqratio a n a b a m a c", "eqratio a n a b a c a m"),
    ("eqratio6 a n a b a m a c", "eqratio6 a n a b a c a m"),
    ("eqratio3 n m b c a a", "eqratio3 n m b d a a"),
    *[(f"{name} a n m a d c", f"{name} a m n a d c") for name in ("simtri", "simtri2", "simtri*")],
    *[(f"{name} a b c a d c", f"{name} a n m a d c") for name in ("contri", "contri2", "contri*")],
    ("simtrir a n m a d c", "simtrir a n m a b c"),
    ("contrir a b c a d c", "contrir a b c c d a"),
    ("aconst a b a e 1pi/6", "aconst a e a b 1pi/6"),
    ("aconst a b a e 1/6", "aconst a b a e 150o"),
    ("aconst a e a b 1 6", "aconst a b a e 1 6"),
    ("s_angle b a e 30", "s_angle e a b 30"),
    ("rconst a n a b 1/2", "rconst a n a b 2"),
    ("rconst a n a b 1 2", "rconst a n a b 2 1"),
    ("r2const a c a b 2/1", "r2const a c a b 4"),
    ("lconst c d 2", "lconst c d 4"),
    ("l2const a c 8", "l2const a b 2"),
    ("obtuse_angle a m c", "obtuse_angle m a c"),
    ("sameclock a b c a c d", "sameclock a b c a d c"),
    ("sameside m a c n a b", "sameside m a c a n b"),
    ("nsameside m a c a n b", "nsameside m a c n a b"),
    ("aequation 2 a b a e -1 a b a c 15o", "aequation 2 a b a e 1 a b a c 15o"),
    ("lequation 1 a c * c a -3/2 a b 5", "lequation 1 a c * a b -3/2 a b 5"),
    ("cong a b b c; perp a b b c", "cong a b b c; para a b b c"),
]


@pytest.mark.parametrize(("true", "false"), TRUE_AND_FALSE)
def test_a_goal_holds_and_its_twin_does_not(true, false):
    for goal, expected in ((true, True), (false, False)):
        statement = parse(f"{SETTING} ? {goal}")
        assert {figure.holds(statement.goal) for figure in figures(statement, 3)} == {expected}


def test_every_goal_has_a_twin_above():
    assert set(GOALS) - {true.split()[0] for true, _ in TRUE_AND_FALSE} == {
        "acompute",
        "rcompute",
        "lcompute",
    }
