"""Keeps the manual true. Run as a module, it rewrites the page that is generated."""

import re
import shutil
import tomllib
from pathlib import Path

import pytest

from calc.glossary import columns, gearbox_glossary, glossary
from calc.standards import CORNERS, STANDARDS
from studies import reading
from studies.schema import TABLES

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
INTRODUCTION = """# Columns

Any column can be a limit or an objective. As an objective it is minimised, unless it is marked ↑.
A design also has `materials`, as a study gives them, their names `material1` and `material2`, its
kind of `gear` and, if cylindrical, the name of its `rack`.
The groups for a ring, a peak and a spectrum come only with one.
The last table is of a whole gearbox; its stages have all the others.
"""


def columns_page():
    lines, group = [INTRODUCTION.rstrip()], None
    for name, column in [*glossary().items(), *gearbox_glossary().items()]:
        if column.gear == 2:
            continue
        if column.group != group:
            group = column.group
            lines += [
                "",
                f"## {group}",
                "",
                "| Column | Unit | Meaning | Only in |",
                "|---" * 4 + "|",
            ]
        both = {name, f"{name[:-1]}2"} if column.gear else {name}
        names = ", ".join(f"`{each}`" for each in sorted(both))
        users = [standard for standard in STANDARDS if name in columns(standard)]
        users = ["cylindrical"] if len(users) == len(STANDARDS) else users
        users += [gear for gear in CORNERS if both & set(columns(gear))]
        only = "" if users == ["cylindrical", *CORNERS] or group == "Gearbox" else ", ".join(users)
        lines.append(
            f"| {names}{' ↑' * column.maximise} | {column.unit} | {column.meaning} | {only} |"
        )
    return "\n".join(lines) + "\n"


def blocks(language):
    pattern = re.compile(rf"```{language}\n(.*?)```", re.DOTALL)
    return [block for page in PAGES for block in pattern.findall(page.read_text("utf-8"))]


def test_the_page_of_columns_is_current():
    assert (ROOT / "docs" / "columns.md").read_text("utf-8") == columns_page()


def test_every_key_is_documented():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    keys = {key for table in TABLES.values() for key in table.model_fields}
    assert not {key for key in keys if f"`{key}" not in text}


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


@pytest.mark.parametrize("block", blocks("toml"))
def test_a_printed_study_is_valid(block):
    assert reading.check(tomllib.loads(block)).duty.speed_rpm > 0


@pytest.mark.parametrize("block", blocks("python"))
def test_a_printed_program_runs(block, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "studies" / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    exec(block, {})
    assert "S_H" in capsys.readouterr().out


if __name__ == "__main__":
    (ROOT / "docs" / "columns.md").write_text(columns_page(), "utf-8")
