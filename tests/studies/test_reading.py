from importlib.resources import files

import pytest

import gearwright as gw

TEXT = (files("studies") / "examples" / "rate-pair.toml").read_text("utf-8")
TEXT = TEXT.replace("Pump drive", "Napęd pompy")


def run_bytes(tmp_path, data):
    path = tmp_path / "study.toml"
    path.write_bytes(data)
    return gw.run(path).to_dict()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_file_as_other_systems_save_it_reads_the_same(tmp_path, encoding, newline):
    result = run_bytes(tmp_path, TEXT.replace("\n", newline).encode(encoding))
    assert result["study"]["title"] == "Napęd pompy"
    assert result == run_bytes(tmp_path, TEXT.encode())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (TEXT.encode("cp1250"), r"line 3.*UTF-8"),
        (TEXT.encode("utf-16-le"), "UTF-8"),
        (TEXT.replace("mn = 2.5", "mn = 2,5").encode(), r"(?s)line 16.*mn = 2,5.*with a point"),
        (TEXT.replace("b = 48", "b = 48 mm").encode(), "number alone"),
        (TEXT.replace('"rate"', "rate").encode(), "in quotes"),
        (b"", "kind is missing"),
        (b"a = " + b"[" * 5000, "nests too deeply"),
        (b"#" * 3_000_000, "larger than"),
    ],
    ids=range(8),
)
def test_a_file_that_cannot_be_read_says_where_and_why(tmp_path, data, message):
    with pytest.raises(gw.StudyError, match=message):
        run_bytes(tmp_path, data)


def test_a_missing_file_suggests_its_neighbour(tmp_path):
    (tmp_path / "conveyor.toml").touch()
    with pytest.raises(gw.StudyError, match=r"Did you mean .*conveyor\.toml"):
        gw.run(tmp_path / "convyor.toml")
