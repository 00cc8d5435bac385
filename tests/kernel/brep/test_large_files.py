"""A large text file is parsed from the disk, and gives what its content gives."""

import pickle
import tracemalloc

import pytest

import kernel as k
from kernel.brep import reading
from kernel.brep.fields import file_bytes, text
from tests.kernel.brep.test_damage import SOUND
from tests.support.brep_samples import every_kind

WHOLE = k.dumps(every_kind())


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "LARGE_FILE", 0)
    monkeypatch.setattr(file_bytes, "BLOCK", 61)
    monkeypatch.setattr(text, "CHUNK", 16)
    return tmp_path / "large.brep"


def outcome(read, *arguments):
    try:
        return k.dumps(read(*arguments))
    except k.KernelError as error:
        return str(error)


@pytest.mark.parametrize(
    "content",
    [
        WHOLE,
        WHOLE.replace(b"\n", b"\r\n"),
        WHOLE.replace(b"\n", b"\r"),
        WHOLE.replace(b".", b","),
        WHOLE.decode().encode("utf-16"),
        k.dumps(every_kind(), binary=True),
    ],
    ids=["plain", "crlf", "cr", "commas", "utf-16", "binary"],
)
def test_the_shape_and_its_meshes_outlast_the_file(path, content):
    path.write_bytes(content)
    shape = k.read(path)
    path.write_bytes(b"gone")
    assert k.dumps(pickle.loads(pickle.dumps(shape))) == k.dumps(k.loads(content))


def test_damage_is_told_at_the_same_line(path):
    words = SOUND.encode().split(b" ")
    for n in range(5, len(words)):
        for rest in [], [b"x", *words[n + 1 :]], [b"999", *words[n + 1 :]]:
            path.write_bytes(content := b" ".join(words[:n] + rest))
            assert outcome(k.read, path) == outcome(k.loads, content, str(path))


@pytest.mark.parametrize("change", [b"", WHOLE + b"\n"], ids=["emptied", "rewritten"])
def test_a_file_that_changes_while_it_is_read_is_refused(path, monkeypatch, change):
    def read_tables(source, read=reading._read_tables):
        path.write_bytes(change)
        return read(source)

    path.write_bytes(WHOLE)
    monkeypatch.setattr(reading, "_read_tables", read_tables)
    with pytest.raises(k.ReadError, match="changed while it was being read"):
        k.read(path)


def test_the_file_is_never_in_memory_whole(tmp_path):
    path = tmp_path / "padded.brep"
    path.write_text(SOUND.replace("Wi ", "Wi" + (" " * 99 + "\n") * 100_000))
    tracemalloc.start()
    try:
        assert k.read(path).faces[0].triangulation.triangles.tolist() == [[0, 1, 2]]
        assert tracemalloc.get_traced_memory()[1] < path.stat().st_size / 2
    finally:
        tracemalloc.stop()
