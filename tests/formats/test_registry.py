from pathlib import Path

from fdsl.formats.registry import format_of, models_among


def test_a_format_is_known_by_its_suffix_in_any_case():
    assert format_of(Path("plant/PUMPS.XML")).name == format_of("a.opsa").name == "Open-PSA"
    assert format_of("xml.fdsl") is None


def test_open_psa_files_make_one_model_and_each_fdsl_file_its_own():
    files = ["a.xml", "b.fdsl", "c.opsa", "d.fdsl", "b.fdsl"]
    assert models_among(files) == [["b.fdsl"], ["d.fdsl"], ["a.xml", "c.opsa"]]
