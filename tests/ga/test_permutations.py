from itertools import permutations, product

from sympy import LeviCivita

from ga.permutations import ordered, permutation_sign, splits, swaps


def test_the_sign_of_a_row_is_the_levi_civita_symbol():
    for row in product(range(4), repeat=4):
        sign = LeviCivita(*row)
        assert permutation_sign(row) == sign
        assert ordered(row) == (sign, (0, 1, 2, 3) if sign else ())


def test_a_split_has_the_sign_of_its_shuffle():
    for size in range(6):
        for sign, front, back in splits((0, 1, 2, 3, 4), size):
            assert sign == LeviCivita(*front, *back)


def test_swapping_blades_agrees_with_sorting_their_vectors():
    for row in permutations((0, 2, 3, 9, 70)):
        left, right = sorted(row[:2]), sorted(row[2:])
        masks = (sum(1 << i for i in part) for part in (left, right))
        assert (-1) ** swaps(*masks) == permutation_sign(left + right)
