"""Runs a problem file through Newclid, a JSON line per problem. It is started with Newclid's interpreter."""

import json
import sys
from pathlib import Path

from newclid.api import GeometricSolverBuilder
from newclid.jgex.formulation import jgex_formulation_from_txt_file
from newclid.jgex.problem_builder import JGEXProblemBuilder


def verdict(problem: object) -> str:
    try:
        setup = JGEXProblemBuilder(rng=0).with_problem(problem).build()
        return "proved" if GeometricSolverBuilder(rng=0).build(setup).run() else "unknown"
    except Exception:
        return "error"


if __name__ == "__main__":
    for name, problem in jgex_formulation_from_txt_file(Path(sys.argv[1])).items():
        print(json.dumps({"name": name, "verdict": verdict(problem)}))
