import subprocess
import sys

READERS = {
    f"theorems.formats.{name}.reader" for name in ("alphageometry", "gclc", "geogebra", "symbolicdata")
}


def loaded_by(script):
    command = [sys.executable, "-c", f"{script}\nimport sys\nprint(*sys.modules)"]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())


def test_a_file_loads_its_own_reader_alone(tmp_path):
    file = tmp_path / "problem.txt"
    file.write_text("half\na b = segment a b; m = midpoint m a b ? cong m a m b\n")
    loaded = loaded_by(
        f"from theorems.formats import read_problems\nnext(read_problems({str(file)!r})).statement()"
    )
    assert loaded & READERS == {"theorems.formats.alphageometry.reader"}
    assert loaded.isdisjoint({"lark", "defusedxml"})


def test_drawing_loads_no_reader():
    assert loaded_by("import theorems.formats.reports.picture").isdisjoint({*READERS, "lark", "matplotlib"})
