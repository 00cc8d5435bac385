from edgebench.files.exchange_text import other_files


def test_the_files_that_hold_an_assemblys_parts_are_named_once():
    step = b"""
    #1 = DOCUMENT_FILE('Ann''s lid.STP','',$,#7,'',$);
    #2 = APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('Ann''s lid.STP',#8,#9,(#1));
    #3 = DOCUMENT_FILE('drawing.pdf','',$,#7,'',$);
    #4 = PRODUCT('pin.step','pin.step','',(#5));
    #6=DOCUMENT_FILE ( 'parts/b\nolt.step','',$,#7,'',$);
    """
    assert other_files(step) == ["Ann's lid.STP", "parts/bolt.step"]
