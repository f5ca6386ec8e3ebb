import pytest

from theorems import files
from theorems.errors import InputError
from theorems.files import read_lines, read_text, write_atomically

LINES = ["théorème α", "", "a b = segment a b"]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [(mark, name) for mark in ("", "\ufeff") for name in ("utf-8", "utf-16-le", "utf-16-be")]
    + [("\ufeff", "utf-32-le"), ("\ufeff", "utf-32-be")],
)
def test_encodings_and_line_ends_change_nothing(tmp_path, mark, encoding, end):
    path = tmp_path / "text"
    path.write_bytes((mark + end.join(LINES)).encode(encoding))
    assert read_text(path) == "\n".join(LINES)
    assert list(read_lines(path)) == list(enumerate(LINES, 1))


@pytest.mark.parametrize("read", [read_text, lambda path: list(read_lines(path))])
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"one\nth\xe9or\xe8me\n", "text:2: .*not valid UTF-8"),
        (b"a long line\n\0\0", "text:2: .*not a text file"),
    ],
)
def test_what_is_not_text_is_refused_at_its_line(tmp_path, read, content, message):
    (tmp_path / "text").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read(tmp_path / "text")


def test_limits_and_missing_files(tmp_path, monkeypatch):
    path = tmp_path / "text"
    with pytest.raises(InputError, match="text: cannot be read: No such file"):
        read_text(path)
    path.write_text("12345\n123456\n")
    with pytest.raises(InputError, match="larger than the limit"):
        read_text(path, limit=12)
    monkeypatch.setattr(files, "MAX_LINE_CHARACTERS", 5)
    with pytest.raises(InputError, match="text:2: the line is longer"):
        list(read_lines(path))


def test_writing_replaces_the_file_and_keeps_its_mode_and_links(tmp_path):
    path, link = tmp_path / "text", tmp_path / "link"
    write_atomically(path, b"old")
    path.chmod(0o600)
    link.symlink_to(path)
    write_atomically(link, "α")
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == ("α".encode(), 0o600)
    assert sorted(tmp_path.iterdir()) == [link, path]
    with pytest.raises(InputError, match="cannot be written"):
        write_atomically(tmp_path / "absent" / "text", "")
