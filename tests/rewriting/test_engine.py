import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rewriting import (
    Budget,
    BudgetExceeded,
    Rule,
    RuleSet,
    Term,
    Theory,
    bottom_up,
    chain,
    first,
    innermost,
    match,
    outermost,
    repeat,
    rest,
    rewrite,
    rule,
    size,
    smallest,
    substitute,
    top_down,
    var,
    walk,
)

THEORY = Theory(associative=["+", "*"], commutative=["+"])
a, b, c, d = (Term("symbol", value=name) for name in "abcd")
x, y, z = var("x"), var("y"), var("z")


def add(*args):
    return THEORY.make("+", args)


def mul(*args):
    return THEORY.make("*", args)


def number(n):
    return Term("number", value=n)


def f(*args):
    return Term("f", *args)


def g(*args):
    return Term("g", *args)


def rules(*members):
    return RuleSet("test", members, THEORY)


m, n = var("m", "number"), var("n", "number")
EXPAND = rules(
    Rule("left", mul(x, add(y, z)), add(mul(x, y), mul(x, z))),
    Rule("right", mul(add(y, z), x), add(mul(y, x), mul(z, x))),
    Rule("add", add(m, n), lambda m, n: number(m.value + n.value)),
    Rule("multiply", mul(m, n), lambda m, n: number(m.value * n.value)),
)


def test_equal_terms_are_one_object_even_after_pickling():
    assert pickle.loads(pickle.dumps(f(a, b))) is f(a, b)
    assert number(1) is not number(1.0)


def test_a_repeated_variable_matches_equal_terms_up_to_commutation():
    assert list(match(f(x, x), f(add(a, b), add(b, a)), THEORY)) == [{"x": add(a, b)}]
    assert not list(match(f(x, x), f(mul(a, b), mul(b, a)), THEORY))


def test_every_split_of_a_product_and_of_a_sum_is_found():
    assert [found["x"] for found in match(mul(x, y), mul(a, b, c), THEORY)] == [a, mul(a, b)]
    assert [found["y"] for found in match(add(x, y), add(a, b, c), THEORY)] == [
        add(b, c),
        add(a, c),
        add(a, b),
    ]


def test_rest_takes_runs_in_products_and_all_it_accepts_in_sums():
    assert list(match(mul(a, rest("r"), d), mul(a, b, c, d), THEORY)) == [{"r": (b, c)}]
    pattern = add(rest("others"), rest("numbers", "number"))
    [found] = match(pattern, add(a, number(1), b, number(2)), THEORY)
    assert found == {"numbers": (number(1), number(2)), "others": (a, b)}
    twice = f(add(a, rest("r")), add(b, rest("r")))
    assert list(match(twice, f(add(a, c, d), add(d, b, c)), THEORY))
    assert not list(match(twice, f(add(a, c, d), add(d, b, a)), THEORY))


def test_a_rule_rewrites_part_of_a_product_in_place_and_any_part_of_a_sum():
    assert Rule("square", mul(x, x), f(x)).apply(mul(a, b, b, c), THEORY) is mul(a, f(b), c)
    assert Rule("square", mul(x, x), f(x)).apply(mul(b, a, b), THEORY) is None
    assert Rule("pair", add(f(x), g(x)), x).apply(add(g(a), f(b), c, f(a)), THEORY) is add(a, f(b), c)


def test_conditions_and_types_restrict_a_rule():
    s, t = var("s", "symbol"), var("t", where=lambda term: term.op == "symbol")
    order = rules(Rule("order", mul(s, t), mul(t, s), when=lambda s, t: s.value > t.value))
    assert rewrite(mul(d, c, f(a), b, a), innermost(order)).term is mul(c, d, f(a), a, b)


def value(term):
    known = {a: 2, b: 3, c: 5}
    for part in walk(term):
        if part not in known:
            known[part] = part.value if part.op == "number" else int(part.op == "*")
            for arg in part.args:
                known[part] = known[part] * known[arg] if part.op == "*" else known[part] + known[arg]
    return known[term]


@given(
    st.recursive(
        st.sampled_from([a, b, c, number(2), number(-3)]),
        lambda inner: st.builds(add, inner, inner) | st.builds(mul, inner, inner),
        max_leaves=10,
    ),
    st.sampled_from([innermost, outermost]),
)
def test_expansion_keeps_the_value_and_reaches_a_normal_form(term, strategy):
    result, trace = rewrite(term, strategy(EXPAND))
    assert value(result) == value(term)
    assert all(value(step.before) == value(step.after) for step in trace)
    assert not any(member.apply(part, THEORY) for member in EXPAND for part in walk(result))


def test_the_trace_shows_which_end_a_strategy_starts_from():
    drop = Rule("drop", f(x), x)
    assert [step.before for step in rewrite(f(f(a)), innermost(drop)).trace] == [f(a)]
    assert [step.before for step in rewrite(f(f(a)), outermost(drop)).trace] == [f(f(a)), f(a)]
    assert rewrite(f(a), drop).trace[0].format() == "f(symbol('a')) = symbol('a')  (drop)"


def test_combinators():
    drop, wrap = Rule("drop", f(x), x), Rule("wrap", f(x), g(x, x))
    assert rewrite(f(f(a)), chain(drop, wrap)).term is g(a, a)
    assert rewrite(f(f(a)), first(Rule("never", b, c), drop, wrap)).term is f(a)
    assert rewrite(f(f(a)), repeat(drop)).term is a
    assert rewrite(f(f(a)), top_down(drop)).term is f(a)
    assert rewrite(f(f(a)), bottom_up(wrap)).term is g(g(a, a), g(a, a))
    assert rewrite(f(a), smallest(wrap, drop)).term is a
    assert rewrite(g(f(a)), innermost(drop, stop=lambda term: term.op == "g")).term is g(f(a))


def test_deep_shared_terms_need_no_recursion_and_are_rewritten_once():
    term = a
    for _ in range(5000):
        term = g(term, term)
    result, trace = rewrite(term, innermost(Rule("rename", a, b)))
    assert len(trace) == 1
    assert result is substitute(term, {a: b})
    assert size(result) == 2**5001 - 1


@pytest.mark.parametrize("strategy", [innermost, outermost])
@pytest.mark.parametrize("looping", [Rule("swap", f(x, y), f(y, x)), Rule("nest", f(x, y), g(f(x, y)))])
def test_rules_that_loop_are_stopped(strategy, looping):
    with pytest.raises(BudgetExceeded, match=looping.name):
        rewrite(f(a, b), strategy(looping), Budget(steps=50))


def test_budgets_name_the_limit_and_keep_the_trace():
    grow = innermost(Rule("grow", f(x), f(g(x))))
    with pytest.raises(BudgetExceeded, match="more than 10 steps") as stopped:
        rewrite(f(a), grow, Budget(steps=10))
    assert len(stopped.value.trace) == 11
    with pytest.raises(BudgetExceeded, match="size over 30"):
        rewrite(f(a), grow, Budget(size=30))


def test_rule_sets_compose():
    @rule("count", "f")
    def count(term):
        return number(len(term.args))

    both = RuleSet("counting", [count]) + EXPAND
    assert rewrite(add(f(a, b), number(1)), innermost(both)).term is number(3)
    assert rewrite(add(f(a), number(2)), innermost(both.without("add"))).term is add(number(1), number(2))
    assert len(both + EXPAND) == 5


def test_bad_rules_are_refused():
    with pytest.raises(ValueError, match="y must also occur on the left"):
        Rule("invent", f(x), y)
    with pytest.raises(ValueError, match="two different rules named 'left'"):
        EXPAND + Rule("left", a, b)
    with pytest.raises(TypeError, match="not a term"):
        rewrite(a, Rule("wrong", a, lambda: 1))
