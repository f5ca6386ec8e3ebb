from ga.layout import monomial, multiple, signed_sum


def test_a_polynomial_is_laid_out_without_needless_signs_and_ones():
    terms = [(-1, (2, 1)), (3, (0, 1)), (-2, (1, 0)), (1, (0, 0))]
    assert signed_sum(multiple(c, monomial("xy", powers)) for c, powers in terms) == "-x²y + 3y - 2x + 1"


def test_a_program_gets_its_own_signs_for_products_and_powers():
    assert multiple(-2, monomial(["u", "v"], (3, 1), "*", "**"), "*") == "-2*u**3*v"


def test_the_empty_sum_is_zero():
    assert signed_sum([]) == "0"
