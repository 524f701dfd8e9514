"""Decimals are read to the bit as Python reads them."""

from decimal import Decimal

import numpy as np

from fasttree._formats.text.rows import split


def assert_as_python(cells):
    def expected(cell):
        try:
            return float(cell)
        except ValueError:
            return np.nan

    rows = split(",".join(cells).encode(), ",", b"")[0]
    values = rows.floats(np.arange(len(cells))).tolist()
    assert [value.hex() for value in values] == [expected(cell).hex() for cell in cells]


def test_printed_doubles():
    rng = np.random.default_rng(0)
    values = (rng.normal(size=4000) * 10.0 ** rng.integers(-90, 90, 4000)).tolist()
    assert_as_python([format(x, form) for x in values for form in ("", ".18e", ".3E", ".22f")])


def test_decimals_next_to_a_tie():
    rng = np.random.default_rng(0)
    values = rng.random(4000) * 10.0 ** rng.integers(-30, 30, 4000)
    ties = [(Decimal(x) + Decimal(np.nextafter(x, np.inf))) / 2 for x in values]
    assert_as_python([format(tie, form) for tie in ties for form in (".16e", ".17e", ".18e")])
    assert_as_python([str(2**power + k) for power in range(52, 66) for k in range(-9, 1030)])


def test_odd_spellings():
    rng = np.random.default_rng(0)
    cells = ["".join(rng.choice(list("0019.-+eE"), rng.integers(8))) for _ in range(5000)]
    assert_as_python([*cells, "-0", "0e99", "1e" + "0" * 30 + "1", f"1e{2**64}", "inf", "0." * 20])
