"""Sets up .venv beside this file, then runs Gearwright or its checks. Needs only Python 3.11+.

python3 bootstrap.py run STUDY    or any other gearwright command
python3 bootstrap.py test         pytest, with any further arguments; --all adds the slow tests
python3 bootstrap.py lint         ruff, mypy and import-linter
python3 bootstrap.py benchmark    the figures of docs/benchmarks.md
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / "python")


def install(*arguments: str) -> None:
    """Run pip, unless it has run with these arguments since pyproject.toml last changed."""
    state = (ROOT / "pyproject.toml").read_bytes() + repr((ROOT, arguments)).encode()
    stamp = VENV / f"installed-{hashlib.sha256(state).hexdigest()[:16]}"
    if stamp.exists():
        return
    print(f"Installing {arguments[-1]} into {VENV} ...", file=sys.stderr)
    steps = [[PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *arguments]]
    if not any(VENV.glob("installed-*")):
        steps.insert(0, [sys.executable, "-m", "venv", str(VENV)])
    for step in steps:
        if subprocess.call(step, cwd=ROOT, stdout=sys.stderr):
            sys.exit(
                "The set-up failed; see above. It needs Python's venv module, and the network."
            )
    stamp.touch()


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Gearwright needs Python 3.11 or later.")
    command, rest = arguments[:1], arguments[1:]
    if command == ["test"]:
        install("--editable", ".[test]")
        chosen = [word for word in rest if word != "--all"]
        chosen = chosen if "--all" in rest else ["-m", "not slow", *chosen]
        steps = [[PYTHON, "-m", "pytest", "-n", "auto", "--maxprocesses", "4", *chosen]]
    elif command == ["lint"]:
        install("--editable", ".[lint]")
        steps = [
            [PYTHON, "-m", "ruff", "check", "."],
            [PYTHON, "-m", "ruff", "format", "--check", "."],
            [PYTHON, "-m", "mypy"],
            [str(SCRIPTS / "lint-imports")],
        ]
    elif command == ["benchmark"]:
        install("--editable", ".")
        install("matplotlib>=3.9,<4")
        install("--pre", "python-gearbox==0.1.2a0.dev0", "matplotlib")
        steps = [[PYTHON, "-m", "benchmarks", *rest]]
    else:
        install("--editable", ".")
        return subprocess.call([str(SCRIPTS / "gearwright"), *arguments])
    return int(any([subprocess.call(step, cwd=ROOT) for step in steps]))  # noqa: C419 (run them all)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
