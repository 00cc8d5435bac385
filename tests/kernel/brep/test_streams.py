import gzip
import io

import pytest
from OCP.BinTools import BinTools
from OCP.BRep import BRep_Builder
from OCP.BRepTools import BRepTools
from OCP.TopoDS import TopoDS_Shape

import kernel as k
from tests.support.occt_shapes import occt_outline, to_occt

SHAPES = [k.make_box(1, 2, 3), k.make_sphere(2), k.make_cylinder(1, 2)]


@pytest.mark.parametrize(("kind", "binary"), [(io.BytesIO, 0), (io.BytesIO, 1), (io.StringIO, 0)])
def test_shapes_follow_each_other_in_a_stream(kind, binary):
    stream = kind()
    for shape in SHAPES:
        k.write(shape, stream, binary)
    stream.seek(0)
    assert [k.dumps(k.read(stream)) for _ in SHAPES] == [k.dumps(shape) for shape in SHAPES]
    with pytest.raises(k.ReadError, match=r"the stream: .*empty"):
        k.read(stream)


@pytest.mark.parametrize("binary", [False, True])
def test_streams_go_to_and_from_occt(binary):
    ours, theirs, read = io.BytesIO(), io.BytesIO(), TopoDS_Shape()
    k.write(SHAPES[2], ours, binary)
    ours.seek(0)
    BinTools.Read_s(read, ours) if binary else BRepTools.Read_s(read, ours, BRep_Builder())
    assert occt_outline(read) == occt_outline(to_occt(SHAPES[2]))
    (BinTools if binary else BRepTools).Write_s(read, theirs)
    theirs.seek(0)
    assert k.volume_properties(k.read(theirs)).mass == pytest.approx(6.283185307)


def test_a_compressed_file(tmp_path):
    with gzip.open(tmp_path / "box.gz", "wb") as file:
        k.write(SHAPES[0], file, binary=True)
    with gzip.open(tmp_path / "box.gz") as file:
        assert len(k.read(file).faces) == 6


def test_a_stream_that_cannot_serve_names_the_cause(tmp_path):
    class Pipe(io.BytesIO):
        def seekable(self):
            return False

    with pytest.raises(k.WriteError, match="binary mode"):
        k.write(SHAPES[0], io.StringIO(), binary=True)
    k.write(SHAPES[0], tmp_path / "box.brep", binary=True)
    with open(tmp_path / "box.brep", encoding="utf-8") as file:
        with pytest.raises(k.ReadError, match="binary mode"):
            k.read(file)
        with pytest.raises(k.WriteError, match="not writable"):
            k.write(SHAPES[0], file)
    with pytest.raises(k.ReadError, match="closed file"):
        k.read(file)
    assert len(k.read(Pipe(k.dumps(SHAPES[0]))).faces) == 6
    with pytest.raises(k.ReadError, match="several shapes"):
        k.read(Pipe(k.dumps(SHAPES[0]) * 2))
