import os
import subprocess
import sys

import numpy as np
import pytest

from theorems.core.figures import kernel, loading

SCRIPT = """
import sys
from euclid_ring import collinear, midpoint, points
from theorems import prove
A, B = points("A B")
print(prove(collinear(A, B, midpoint(A, B))).example, "numba" in sys.modules)
"""


def test_the_kernel_is_compiled_again_only_when_its_file_is_missing_or_damaged(tmp_path):
    def run():
        environment = os.environ | {"GAPROVE_CACHE_DIR": str(tmp_path)}
        printed = subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment, text=True)
        return printed.rsplit(maxsplit=1)

    figure, compiled = run()
    assert compiled == "True"
    assert run() == [figure, "False"]
    [file] = (tmp_path / "kernels").iterdir()
    file.write_bytes(file.read_bytes()[:-1])
    assert run() == [figure, "True"]


def test_the_caller_and_the_kernel_agree_on_the_lanes():
    assert loading.LANES == kernel.LANES


def test_an_array_of_another_type_never_reaches_the_kernel():
    wrong = np.zeros(1, np.int16)
    with pytest.raises(TypeError, match="int16"):
        loading.sample_figures(
            wrong, (wrong,) * 3, *[wrong] * 3, (wrong,) * 2, 0, 1, 2, wrong, wrong, 1, (wrong,) * 6
        )
