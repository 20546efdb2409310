"""The package as others get it: built from the files that git tracks, and run elsewhere."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]


def call(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


@pytest.mark.slow
def test_a_wheel_from_a_git_url_runs_outside_the_checkout(tmp_path, unavailable):
    if not shutil.which("git") or not (ROOT / ".git").exists():
        unavailable("needs git and a checkout")
    call(*PIP, "wheel", "--no-deps", "--wheel-dir", tmp_path, f"git+{ROOT.as_uri()}")
    (wheel,) = tmp_path.glob("gearwright-*.whl")
    site = tmp_path / "site"
    call(*PIP, "install", "--no-deps", "--target", site, wheel)

    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    packages = "calc, explorer, gearwright, reports, studies"
    homes = f"import {packages}; [print(p.__file__) for p in ({packages})]"
    assert all(
        site in Path(line).parents
        for line in call(sys.executable, "-c", homes, **outside).splitlines()
    )
    call(sys.executable, "-m", "gearwright", "init", **outside)
    printed = call(sys.executable, "-m", "gearwright", "run", "conveyor.toml", "--json", **outside)
    assert json.loads(printed)["designs"][0]["S_H"] == pytest.approx(1.15, abs=0.05)
    assert "Pareto front" in (tmp_path / "conveyor" / "report.html").read_text("utf-8")
