from dataclasses import replace

import pytest

import ga
from ga import PLANE_RULES, SPACE_RULES, Algebra, AlgebraError, LimitError, is_zero, rewrite, rule, simplify
from theorems import prove
from theorems.catalogue import entries, identities
from theorems.errors import InputError

SPACE = Algebra(3)
a, b, c, d = SPACE.vectors("a b c d")


@pytest.mark.parametrize("entry", entries("identities"), ids=lambda entry: entry.name)
def test_the_catalogue_is_proved_and_its_false_twins_are_not(entry):
    goal, given = entry()
    result = entry.prove()
    assert result and result.steps
    twin = prove(goal + goal.symbols[0], given)
    assert not twin and (given or twin.verdict == "refuted")


def test_the_rules_for_space_prove_jacobi_and_cannot_join_the_critical_pair():
    derivation = rewrite(identities.jacobi()[0], SPACE_RULES)
    assert derivation.result == 0 and {"5.1", "5.7"} & {step.reason for step in derivation.steps}
    pair = identities.critical_pair()[0]
    assert rewrite(pair, SPACE_RULES).result != 0 and is_zero(pair)


def test_the_rules_for_the_plane_reach_final_forms():
    assert rewrite(identities.plane_areas()[0], PLANE_RULES).result == 0
    plane = Algebra(2)
    assert str(rewrite(plane.parse("(a*I)*(b*I)"), PLANE_RULES).result) == "(a^b) + (a|b)"


@pytest.mark.parametrize(
    "published", [r for r in (*SPACE_RULES, *PLANE_RULES) if hasattr(r, "left")], ids=repr
)
def test_each_published_rule_is_an_identity(published):
    assert is_zero(published.left - published.right) and published.counterexample() is None
    assert replace(published, right=published.right + 1).counterexample()


def test_the_essential_matrix_multipliers_add_up():
    goal, given = identities.essential_matrix()
    decision = is_zero(goal, given)
    assert len(decision.multipliers) == 2
    assert is_zero(decision.denominator * goal - sum(weight * h for weight, h in decision.multipliers))
    assert decision.steps[-1].text.endswith("= (e1|e3)*h2/2 + (h1|e3)*e2/2 = 0")
    assert is_zero(goal, given[:1]).verdict != "zero"


def test_prove_identity_reports_its_method_truthfully():
    # The normal form has the identities of the plane only where the metric is not degenerate.
    stalls = Algebra(1, 0, 1).parse("(a|a)*(b^c) - (a|b)*(a^c) + (a|c)*(a^b)")
    assert prove(stalls).method == "frame"
    assert prove(stalls, method="rewriting").verdict == "unknown"
    assert prove((a * b, (a | b) + (a ^ b))).method == "rewriting"
    assert prove((a * b, (a | b) + (a ^ b)), method="frame").method == "frame"
    assert set(prove((a * b, b * a)).counterexample.points) == {"a", "b"}
    assert prove(SPACE.vector("u", unit=True) ** 2 - 1).hypotheses == ("u|u = 1",)
    with pytest.raises(InputError, match="does not apply"):
        prove(a, method="products")


@pytest.mark.parametrize(
    "text, short",
    [
        ("a*b + b*a", "2*(a|b)"),
        ("a*b*a", "a*b*a"),
        ("a*b + c*d*f*g + b*a", "2*(a|b) + c*d*f*g"),
        ("cross(a, cross(b, c))", "(a|c)*b - (a|b)*c"),
        ("(a + b)**2 - (a - b)**2", "4*(a|b)"),
        ("dual(a^b^c)/dual(b^a^d)", "-dual(a^b^c)/dual(a^b^d)"),
        ("a*b/b", "a"),
        ("~(M*N) + ~N*~M", "2*~N*~M"),
        ("dual(dual(a^b^c))", "-(a^b^c)"),
    ],
)
def test_simplify_gives_a_short_form(text, short):
    assert str(simplify(Algebra(3).parse(text))) == short


def test_explain_lists_only_the_steps_that_were_kept():
    derivation = ga.explain(a * b + b * a + c * d * c)
    assert [step.reason for step in derivation.steps] == ["geometric product"] * 2 + ["collect like terms"]


def test_a_rule_of_ones_own_matches_by_grade_inside_products():
    x, y = Algebra().vectors("x y")
    sandwich = rule("sandwich", x * y * x, 2 * (x | y) * x - (x | x) * y)
    assert rewrite(d * (a + b) * c * (a + b), sandwich).result.equals(d * (a + b) * c * (a + b))
    assert len(rewrite(d * (a + b) * c * (a + b), sandwich).steps) == 1
    assert not rewrite((a ^ b) * c * (a ^ b), sandwich).steps
    assert not rewrite(a * b * a, rule("never", x * y, (x | y) + (x ^ y), when=lambda x, y: x == y)).steps


def test_a_false_rule_is_refused_unless_it_is_meant_as_a_hypothesis():
    with pytest.raises(AlgebraError, match="'commute' is false.* a = "):
        rule("commute", a * b, b * a)
    flat = rule("flat", a | b, 0, fixed=[a, b], check=False)
    assert simplify(a * b + b * a + (c | d), flat) == c | d


def test_a_rule_about_a_unit_vector_matches_no_other():
    u = SPACE.vector("u", unit=True)
    assert rewrite(u * u + a * a, rule("unit", u * u, 1)).result == 1 + a * a


def test_rules_stay_in_their_algebra_and_cannot_loop():
    with pytest.raises(AlgebraError, match=r"a rule of Algebra\(3\), not of Algebra\(4\)"):
        rewrite(Algebra(4).parse("a^b^c^d"), SPACE_RULES)
    with pytest.raises(LimitError, match="circle.*'swap'"):
        rewrite(c | d, rule("swap", a | b, b | a))
