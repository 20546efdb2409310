"""Exports as a study, a REXS model and a workbook."""

import json
import tomllib
from contextlib import closing
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import openpyxl
import pytest
from typer.testing import CliRunner

import gearwright as gw
from gearwright.cli import app
from reports.export import write
from studies.rexs import stages
from tests.rexs_models import HELIX, two_stages
from tests.samples import CARBURISED, DESIGN, box_study, example, pair_study, rate_study

FEW = {
    "z1": [19, 21],
    "mn": 2.5,
    "beta": 14,
    "aw": [125, 140],
    "x1": 0.3,
    "b": [40, 56],
    "materials": [CARBURISED],
}
ONE_BOX = {"z1": 19, "mn": 3, "beta": 14, "aw": 112, "x1": 0.3, "b": 32}
EXACT = {"engine": "exact"}
RING = {"z1": 21, "z2": -70, "aw": None, "x1": 0.3, "x2": -0.6}
OWN = [
    {
        "class": "NV",
        "variety": "nitrocarburised",
        "quality": "MQ",
        "hardness_hrc": 45,
        "cost_per_kg": 9,
    },
    {
        "class": "V",
        "variety": "cast carbon",
        "sigma_Hlim": 600,
        "sigma_Flim": 210,
        "yield_strength": 400,
    },
]
BINS = {"torque_nm": [30, 22, 0], "hours": [1000, 15000, 4000], "speed_rpm": [900, 1460, 1460]}
STUDIES = {
    "searched": pair_study(
        space=FEW | {"rack": ["C"]}, baseline=DESIGN | {"b": 25},
        limits={"S_F": {"min": "baseline"}}, search={"balance_target": 1.5},
    ),
    "free": pair_study(space=FEW | {"aw": "free", "x_sum": 0.4}, standard="din3990"),
    "increaser": pair_study(
        space=FEW, duty={"ratio": 0.25, "speed_rpm": 400}, standard="simplified"
    ),
    "detailed": rate_study(
        standard="iso6336:2006",
        design={"b1": 50, "da1": 59.9, "xE2": -0.1, "materials": OWN},
        duty={"peak_torque_nm": 200},
        build={
            "accuracy_grade": [5, 7], "thickness_allowance": [-70, -90], "thickness_tolerance": 30,
            "bore": [0, 60], "oil": "Transol 170", "residual_undercut": [0.02, 0], "tip_relief": 12,
            "mounting": "overhung", "oil_temperature_c": 85,
        },
        factors={"K_v": 1.1},
    ),
    "turned": rate_study(
        design={"z1": 83, "z2": 21, "x1": 0.1, "b2": 50, "materials": ["C45 induction", OWN[0]]},
        duty={"speed_rpm": 300}, build={"Rz_flank": [6, 3]}, factors={"Y_B1": 1.2},
    ),
    "double helical": rate_study(design={"double_helical": True, "b": 60, "b1": 64}),
    "internal": rate_study(design=RING, build={"cutter_teeth": 30}),
    "spectrum": rate_study(spectrum=BINS),
    "one bin": rate_study(
        spectrum={"load": [0.8], "share": [1]}, design={"materials": "laminate fine"}
    ),
    "box": box_study(space=ONE_BOX, duty={"ratio": 7.8}, search=EXACT),
    "drive that raises": {
        "kind": "drive",
        "duty": {"torque_nm": 300, "speed_rpm": 100, "life_h": 2e4, "peak_torque_nm": 500},
        "spectrum": {"load": [1.2, 0.7, 0], "hours": [1000, 15000, 4000]},
        "stage": {n: {"design": DESIGN | {"z1": 83, "z2": 21, "x1": 0.1}} for n in "12"},
    },
    "bevel": example("bevel"),
    "worm": example("worm-self-locking"),
    "worm search": example("worm-search", space={"x2": 0.5}, search=EXACT),
}  # fmt: skip
CYLINDRICAL = [name for name in STUDIES if not name.startswith(("bevel", "worm"))]


@cache
def result(name):
    return gw.run(STUDIES[name]).to_dict()


# Between them, these follow from every input.
COMPARED = (
    "S_H1 S_H2 S_F1 S_F2 S_H_static S_F_static scuffing efficiency mass cost imbalance da1 da2 "
    "df1 df2 x2 b1 b2 T1 n1 ratio_error_pct backlash_least backlash_most"
)


def assert_rates_as(study, row):
    expected = {name: row[name] for name in COMPARED.split() if row.get(name) is not None}
    found = gw.rate(study).to_frame(list(expected)).iloc[0][list(expected)].to_dict()
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-9)


def test_a_limit_set_by_the_baseline_becomes_its_number(tmp_path):
    study = tomllib.loads(write(result("searched"), tmp_path / "a.toml").read_text("utf-8"))
    assert study["limits"]["S_F"] == {"min": result("searched")["baseline"]["S_F"]}
    assert study["limits"]["eps_alpha"] == {"min": 1.2}


@pytest.mark.parametrize("name", STUDIES)
def test_a_study_rates_the_same(name, tmp_path):
    row = result(name)["designs"][-1]
    for stage, pair in enumerate(row.get("stages", [row]), 1):
        path = write(result(name), tmp_path / f"{stage}.toml", len(result(name)["designs"]), stage)
        assert_rates_as(path, pair)


@pytest.mark.parametrize("name", CYLINDRICAL)
def test_a_model_read_back_rates_the_same(name, tmp_path):
    row, suffix = result(name)["designs"][0], (".rexs", ".rexsj")[CYLINDRICAL.index(name) % 2]
    found = stages.read(write(result(name), tmp_path / f"a{suffix}"))
    for stage, pair in zip(found.stages, row.get("stages", [row]), strict=True):
        assert_rates_as(stage.study, pair)
        assert not stage.notes.assumed


def attributes(root, kind, name):
    return root.findall(f"components/component[@type='{kind}']/attribute[@id='{name}']")


def test_a_model_has_the_form_of_the_schema(tmp_path):
    root = ElementTree.parse(write(result("box"), tmp_path / "a.rexs")).getroot()
    assert [node.tag for node in root] == ["relations", "components", "load_spectrum"]
    assert root.get("version") == "1.6"
    helices = attributes(root, "cylindrical_gear", HELIX)
    assert [(float(node.text), node.get("unit")) for node in helices] == [
        (angle, "deg") for angle in (-14, 14, 14, -14)
    ]
    kinds = {node.get("id"): node.get("type") for node in root.find("components")}
    assert all(kinds[ref.get("id")] == ref.get("hint") for ref in root.iter("ref"))
    places = [float(node[0][1].text) for node in attributes(root, "shaft", "support_vector")]
    first, second = (stage["aw"] for stage in result("box")["designs"][0]["stages"])
    assert places == [0, first, first + second]
    root = ElementTree.parse(write(result("spectrum"), tmp_path / "b.rexs")).getroot()
    shares = root.findall(".//load_case/component/attribute[@id='operating_time_fraction']")
    assert [float(node.text) for node in shares] == pytest.approx([5, 75, 20])


def test_json_names_each_value_for_its_type(tmp_path):
    model = json.loads(write(result("internal"), tmp_path / "a.rexsj").read_text("utf-8"))["model"]
    (ring,) = (part["attributes"] for part in model["components"] if part["type"] == "ring_gear")
    assert {"id": "number_of_teeth", "unit": "none", "integer": 70} in ring
    assert {"id": "normal_module", "unit": "mm", "floating_point": 2.5} in ring
    assert {"id": "tolerance_class_according_to_iso_1328_2013", "unit": "none", "enum": "6"} in ring


def test_an_edit_in_another_tool_wins(tmp_path):
    tree = ElementTree.parse(path := write(result("detailed"), tmp_path / "a.rexs"))
    root = tree.getroot()
    attributes(root, "material", "heat_treated_material_type_iso_6336_2006")[
        0
    ].text = "nitrided_steel"
    attributes(root, "lubricant", "viscosity_at_40_degree_celsius")[0].text = "460"
    attributes(root, "cylindrical_gear", "face_width")[1].text = "40"
    root.find(".//attribute[@id='torque_around_u_axis']").text = "77"
    grade = {"id": "tolerance_class_according_to_iso_1328_2013", "unit": "none"}
    ElementTree.SubElement(
        root.find("*/*[@type='cylindrical_gear']"), "attribute", grade
    ).text = "9"
    tree.write(path)
    (stage,) = stages.read(path).stages
    study = stage.study
    assert stage.notes.checks[-1].startswith("K_v, tip_relief: as Gearwright exported them")
    assert study["design"]["materials"][0]["class"] == "NT"
    assert (study["design"]["b"], study["duty"]["torque_nm"]) == (40, 77)
    assert (study["build"]["oil_vg"], study["build"]["accuracy_grade"]) == (460, [9, 7])


def rows(path, sheet):
    # Read-only, it parses only this sheet.
    with closing(openpyxl.load_workbook(path, read_only=True)) as book:
        return list(book[sheet].values)


def test_the_workbook_has_units_and_marks_defaults(tmp_path):
    path = write(result("searched"), tmp_path / "a.xlsx")
    names, units, *designs = rows(path, "Designs")
    assert [units[names.index(name)] for name in ("aw", "mass", "z1")] == ["mm", "kg", None]
    masses = [design["mass"] for design in result("searched")["designs"]]
    assert [design[names.index("mass")] for design in designs] == pytest.approx(masses)
    assert ("duty", "power_kw", "15 kW", "stated") in rows(path, "Assumptions")
    assert ("build", "Rz_root", "20 µm", "default") in rows(path, "Assumptions")
    legend = rows(write(result("drive that raises"), tmp_path / "b.xlsx"), "Columns")
    units = {name: unit for name, unit, _ in legend}
    assert [units[name] for name in ("gear_mass", "stage2_torque_nm")] == ["kg", "N·m"]
    assert all(meaning for *_, meaning in legend)


def text_of(path):
    if path.suffix == ".xlsx":
        return str(rows(path, "Warnings") + rows(path, "Designs"))
    return path.read_text("utf-8")


@pytest.mark.parametrize("suffix", [".toml", ".rexs", ".rexsj", ".dxf", ".xlsx"])
def test_a_partial_or_failed_result_is_marked(tmp_path, suffix):
    failed = result("one bin") | {"partial": True}
    text = text_of(write(failed, tmp_path / f"a{suffix}"))
    assert "PARTIAL RESULT" in text
    assert "MISSES ITS LIMITS" in text
    sound = text_of(write(result("free"), tmp_path / f"b{suffix}"))
    assert "PARTIAL" not in sound
    assert "MISSES" not in sound


def test_a_nearest_miss_and_an_edited_result_are_marked(tmp_path):
    missed = gw.run(pair_study(space=FEW, limits={"S_H": {"min": 3}})).to_dict()
    assert rows(write(missed, tmp_path / "a.xlsx"), "Designs")[2][:2] == (1, "MISSES ITS LIMITS")
    missed["nearest_misses"][0]["b"] = 41.0
    text = write(missed, tmp_path / "a.toml").read_text("utf-8")
    assert text.startswith("# Nearest miss 1")
    assert "MISSES ITS LIMITS: S_H" in text
    assert "RATES DIFFERENTLY" in text


def test_text_stays_text(tmp_path):
    nasty, plain = '=1+1 <img src="x">\nkind = 1\x07%%c', '=1+1 <img src="x"> kind = 1 %%c'
    study = rate_study(title=nasty, design={"materials": OWN[0] | {"name": nasty}})
    outcome = gw.run(study)
    book = openpyxl.load_workbook(outcome.export(tmp_path / "a.xlsx"))
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value == plain]
    assert len(cells) >= 3
    assert {cell.data_type for cell in cells} == {"s"}
    again = tomllib.loads(outcome.export(tmp_path / "a.toml").read_text("utf-8"))
    assert (again["kind"], again["title"]) == ("rate", f"Design 1 of {plain}")
    model = stages.read(outcome.export(tmp_path / "a.rexs")).stages[0].study
    assert model["design"]["materials"][0]["name"] == plain
    note = ezdxf.readfile(outcome.export(tmp_path / "a.dxf")).modelspace().query("TEXT")[0]
    assert note.dxf.text == f"Design 1 of {plain}".replace("%", "%%%")


@pytest.mark.parametrize(
    ("name", "file", "choice", "message"),
    [
        ("box", "a.toml", {}, "2 stages. Choose one with --stage"),
        ("box", "a.dxf", {"stage": 3}, "stage = 3 must be a whole number from 1 to 2"),
        ("bevel", "a.toml", {"design": 0}, "design = 0 must be a whole number from 1 to 1"),
        ("bevel", "a.dxf", {}, 'not of gear = "bevel"'),
        ("worm", "a.rexs", {}, 'not gear = "worm"'),
        ("detailed", "a.dxf", {}, "residual_undercut = 0.02 must be 0"),
        ("worm", "a.xls", {}, 'Did you mean ".xlsx"'),
    ],
)
def test_what_cannot_be_exported_is_refused(tmp_path, name, file, choice, message):
    with pytest.raises(gw.StudyError, match=message):
        write(result(name), tmp_path / file, **choice)
    assert not list(tmp_path.iterdir())


def test_the_commands_go_there_and_back_and_overwrite_nothing(tmp_path, monkeypatch):
    def cli(*arguments):
        return CliRunner().invoke(app, arguments, catch_exceptions=False)

    monkeypatch.chdir(tmp_path)
    done = cli("import", two_stages().save(tmp_path).name, "--out", "in")
    assert "18 and 72 teeth" in done.stdout
    assert "Assumed: The life" in done.stdout
    Path("result.json").write_text(json.dumps(gw.run("in/box-stage2.toml").to_dict()))
    assert cli("export", ".", "a.toml", "out/a.rexsj").exit_code == 0
    assert cli("import", "out/a.rexsj", "--baseline").exit_code == 0
    assert tomllib.loads(Path("a-stage1-baseline.toml").read_text("utf-8"))["baseline"]["z2"] == 72
    Path("a.toml").write_text("mine")
    assert cli("export", ".", "a.toml").exit_code == 2
    assert cli("import", "box.rexs", "--out", "in").exit_code == 2
    assert Path("a.toml").read_text() == "mine"
    assert cli("export", ".", "a.toml", "--force").exit_code == 0
