"""Files of provers whose languages are not read, known by their content so that they can be named."""

from __future__ import annotations

import re

from theorems.formats.reading.heads import root_tag

# JGEX writes the letters GE and then its version, a small positive double.
_JGEX_BINARY = (b"GE\x3f", b"GE\x40")
_JGEX_TEXT = r"\A(?:\s++|#.*+)*+(?:EXAMPLE\b.*+(?:\s++|#.*+)*+)?HYPOTHESES\b[ \t:]*+\n[^=\n]*+(?:\n|\Z)"
_TPTP = r"^[ \t]*+(?:(?:fof|cnf|tff|thf|tcf|tpi)\s*+\(\s*+(?:\w++|'[^'\n]*+')\s*+,|include\s*+\(\s*+')"
# OpenGeoProver has XML of its own, and also takes a bare <construction> in the manner of GeoGebra.
_OPEN_GEO_PROVER_ROOTS = ("ogp", "construction")


def foreign_format(content: bytes, head: str) -> str | None:
    """What the file is, from its first bytes and their text, if it is one that has no reader."""
    if content.startswith(_JGEX_BINARY) and b"\0" in content:
        return "a JGEX (Java Geometry Expert) file"
    root = root_tag(head)
    if root is not None:
        if root.lower() in _OPEN_GEO_PROVER_ROOTS or "<pfree " in head:
            return "an OpenGeoProver file"
        return None
    if re.search(_JGEX_TEXT, head, re.IGNORECASE):
        return "a JGEX (Java Geometry Expert) file"
    if re.search(_TPTP, head, re.MULTILINE):
        return "a TPTP file"
    return None
