"""Past each limit, the command refuses by name, within a cap on its memory and its time."""

import random
import struct
import zipfile

import pytest

import kernel
from edgebench.files import FileLimits, inspect_files, read_shapes
from tests.support.saved_files import BOX, document_members, start_command, zipped
from tests.support.saved_files import document_object as item

resource = pytest.importorskip("resource")

MEGABYTE = 2**20
MEMORY = 512 * MEGABYTE
CPU_SECONDS = 3
MEMBERS = document_members(item("Box", BOX), item("Bomb", BOX))


def refusal(path, *options):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))

    command = start_command("inspect", path, *options, preexec_fn=cap)
    _, errors = command.communicate(timeout=120)
    assert command.returncode == 2, errors
    assert errors.startswith(f"edgebench: {path}: ")
    return errors


def stating_size(data, size):
    """The archive, with the unpacked size of its last member changed in the list of contents."""
    at = data.rindex(b"PK\1\2") + 24
    return data[:at] + struct.pack("<I", size) + data[at + 4 :]


def bomb(megabytes, **others):
    with zipfile.ZipFile("a.FCStd", "w", zipfile.ZIP_DEFLATED, compresslevel=4) as archive:
        for name, data in (MEMBERS | others).items():
            if name != "Bomb.Shape.brp":
                archive.writestr(name, data)
        archive.writestr("Bomb.Shape.brp", BOX + b" " * (megabytes * MEGABYTE))
    with open("a.FCStd", "rb") as file:
        return file.read()


def test_unpacked_size(save):
    errors = refusal(save("a.FCStd", stating_size(zipped(MEMBERS), 3000 * MEGABYTE)))
    assert "Bomb.Shape.brp" in errors and "2,048; raise the limit unpacked_megabytes" in errors


def test_size_of_a_plain_file(save):
    with open(save("a.brep", BOX), "ab") as file:
        file.truncate(3000 * MEGABYTE)
    assert "raise the limit unpacked_megabytes" in refusal("a.brep")


def test_compression_ratio_is_not_fooled_by_padding():
    bomb(20, padding=random.Random(1).randbytes(MEGABYTE))
    assert "raise the limit compression_ratio" in refusal("a.FCStd")


def test_one_member_named_by_many_objects_counts_each_time(save):
    members = document_members(*(item(f"Box{n}", b"") for n in range(1000)))
    xml = members["Document.xml"]
    for n in range(1000):
        xml = xml.replace(f"Box{n}.Shape.brp".encode(), b"one.brp")
    data = zipped({"Document.xml": xml, "one.brp": BOX + b" " * MEGABYTE})
    assert "raise the limit compression_ratio" in refusal(save("a.FCStd", data))


def test_a_member_that_understates_its_size_is_not_unpacked_past_it(save):
    errors = refusal(save("a.FCStd", stating_size(bomb(20), len(BOX))))
    assert "Bomb.Shape.brp is damaged" in errors


def test_a_method_that_unpacks_without_bounds(save):
    assert "only deflate" in refusal(save("a.FCStd", zipped(MEMBERS, zipfile.ZIP_BZIP2)))


def test_nesting_of_xml(save):
    path = save("a.FCStd", zipped({"Document.xml": b"<Document>" + b"<a>" * 2_000_000}))
    assert "deeper than the limit of 100" in refusal(path)


def test_length_of_an_xml_tag(save):
    xml = b'<Document a="' + b"aaaaaaa'" * (4 * MEGABYTE)
    path = save("a.FCStd", zipped({"Document.xml": xml}, zipfile.ZIP_STORED))
    assert "raise the limit xml_tag_megabytes" in refusal(path)


@pytest.mark.parametrize("line", ["x", "Grüße &amp; &quot;so on&quot;&#10;"])
def test_a_long_text_is_passed_over(save, line):
    members = document_members(item("Text", label="TEXT"), item("Box", BOX, label="Kasten"))
    text = line.encode() * (30 * MEGABYTE // len(line))
    members["Document.xml"] = members["Document.xml"].replace(b"TEXT", text)
    assert list(read_shapes(save("a.FCStd", zipped(members)), "Kasten")) == ["Box"]


def test_xml_that_is_all_tags_is_held_to_the_ratio(save):
    xml = b"<Document>" + b"<a/>" * (10 * MEGABYTE)
    assert "compression_ratio" in refusal(save("a.FCStd", zipped({"Document.xml": xml})))


def test_xml_entities(save):
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    xml = f'<!DOCTYPE Document [<!ENTITY e0 "ha">{levels}]><Document a="&e10;"/>'
    assert "DOCTYPE" in refusal(save("a.FCStd", zipped({"Document.xml": xml})))


def test_the_kernels_limits_reach_into_documents(save):
    errors = refusal(save("a.FCStd", zipped(MEMBERS)), "--limit-instances", "10")
    assert "raise the limit instances" in errors


def doubled(levels, length):
    shape = kernel.make_edge(start=(0, 0, 0), end=(length, 0, 0))
    for level in range(levels):
        step = kernel.Transform.translation((0, 2**level, 0))
        shape = kernel.Compound([shape, shape.moved(kernel.Location(step))])
    return kernel.dumps(shape)


def test_instances_count_for_the_whole_document(save):
    objects = [item(f"Row{n}", doubled(14, 1 + n)) for n in range(300)]
    errors = refusal(save("a.FCStd", zipped(document_members(*objects))))
    assert "300 objects were not inspected" in errors and "raise the limit instances" in errors


def test_objects_of_many_copies_keep_their_place_or_spare_the_others(save):
    objects = item("Few", doubled(8, 1)), item("Box", BOX), item("Many", doubled(9, 1))
    path = save("a.FCStd", zipped(document_members(*objects)))
    (result,) = inspect_files(path)
    assert [shape.object for shape in result.shapes] == ["Few", "Box", "Many"] and result.ok
    (result,) = inspect_files(path, limits=FileLimits(instances=40_000))
    assert [shape.object for shape in result.shapes] == ["Box"] and not result.ok


def test_limits_can_be_raised_and_lowered():
    bomb(9)
    with pytest.raises(kernel.LimitError, match="compression_ratio"):
        read_shapes("a.FCStd")
    with pytest.raises(kernel.LimitError, match="unpacked_megabytes"):
        read_shapes("a.FCStd", limits=FileLimits(unpacked_megabytes=5))
    assert len(read_shapes("a.FCStd", limits=FileLimits(compression_ratio=2000))) == 2
