"""From a file or a dict to a checked study, or to a message about all that is wrong with it."""

import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from calc.glossary import glossary
from studies import encodings
from studies.domains import DOMAINS, domain
from studies.drive.table import Shaft
from studies.errors import StudyError, choices, shown
from studies.schema import KINDS, TABLES, Stage, Study

Source = str | os.PathLike[str] | Mapping[str, Any]

LARGEST_FILE = 2_000_000
_OTHER_NAMES = {
    "module": "mn", "m": "mn", "helix_angle": "beta", "β": "beta", "pressure_angle": "alpha_n",
    "width": "b", "face_width": "b", "centre_distance": "aw", "center_distance": "aw", "a": "aw",
    "rpm": "speed_rpm", "i": "ratio", "u": "ratio", "ka": "K_A", "service_factor": "K_A",
    "application_factor": "K_A", "quality": "accuracy_grade", "hours": "life_h",
}  # fmt: skip


def _syntax_error(path: Path, text: str, error: tomllib.TOMLDecodeError) -> StudyError:
    place = re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(place[1]) - 1].strip() if place else ""
    hints = {
        r"[“”„‘’]": 'Use straight quotes: "...".',
        r"\u00a0": "The line holds a no-break space; retype its spaces.",
        r"=\s*-?\d+,\d": "Write decimals with a point, and no thousands separator.",
        r"=\s*-?[\d.]+\s*[^\d\s.,#}\]]": "Write the number alone, in the unit of its key.",
        r"=\s*[A-Za-z]": "Put text in quotes; true and false are in lower case.",
    }
    hint = next((hint for pattern, hint in hints.items() if re.search(pattern, line)), "")
    return StudyError(f"{path} is not valid TOML: {error}.\n  {line[:200]}\n{hint}".rstrip())


def _beside(path: Path, data: dict[str, Any]) -> dict[str, Any]:
    """A table's `file` is found from the study's folder."""
    for table in data.values():
        if isinstance(table, dict) and isinstance(table.get("file"), str):
            table["file"] = str(path.parent / table["file"])
    return data


def read(source: Source) -> dict[str, Any]:
    if isinstance(source, Mapping):
        return dict(source)
    if not isinstance(source, str | os.PathLike):
        raise StudyError(f"A study is a path or a dict, not {shown(source)}.")
    path = Path(source)
    data = encodings.read_bytes(path, "study", LARGEST_FILE, "`gearwright init` writes one.")
    text = encodings.decode(data, path)
    try:
        return _beside(path, tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(path, text, error) from None
    except (RecursionError, ValueError):
        raise StudyError(f"{path} nests too deeply or holds too long a number.") from None


def _unknown_key(place: list[str], value: object) -> str:
    table, key = ["", *place][-2:]
    numbered = Shaft if place[0] == "shaft" else Stage
    known = list((TABLES.get(table) or (numbered if table.isdigit() else Study)).model_fields)
    homes = [f"[{name}]" for name, model in TABLES.items() if key in model.model_fields]
    homes = homes[:1] if "[spectrum]" in homes else homes
    if table == "space" and key in ("z2", "gamma"):
        cause = "is every count within the ratio error" if key == "z2" else "follows from the rest"
        return f"is not an axis: {key} {cause}. Bound it in [limits]."
    if key in ("format", "kind", "title", "standard", "gear", "compare_standards"):
        return "belongs at the top of the file, before the first table."
    if homes:
        return f"belongs in {' or '.join(homes)}."
    stem, _, unit = key.partition("_")
    for name in known:
        if name in DOMAINS and unit and name.rpartition("_")[0] == stem and name != "K_A":
            meant = domain(name).converted(value, unit) if isinstance(value, int | float) else None
            if meant is not None:
                return f"is not a known key. Did you mean {name} = {meant:g}?"
    if key in glossary() and table:
        return "is a column, not a key of this table. Bound it in [limits] or pin it in [factors]."
    other = _OTHER_NAMES.get(key.casefold())
    return f"is not a known key. {choices(other if other in known else key, known)}"


def _explain(error: ErrorDetails) -> str:
    place = [str(part) for part in error["loc"]]
    name, value = ".".join(place), error["input"]
    if error["type"] == "missing":
        key = place[-1]
        if key in TABLES:
            return f"The table [{key}] is missing."
        allowed = {"kind": f"one of {', '.join(map(shown, KINDS))}", "materials": "[pinion, wheel]"}
        return f"{name} is missing. It must be {allowed.get(key) or domain(key)}."
    if error["type"] == "extra_forbidden":
        subject = f"[{name}]" if isinstance(value, Mapping) else f"{name} = {shown(value)}"
        return f"{subject} {_unknown_key(place, value)}"
    if error["type"] != "value_error":
        return f"{name} = {shown(value)} must be a table, written [{name}], with named keys."
    message = str(error["ctx"]["error"])
    if place[-1] in TABLES:
        return f"[{name}] {message}"
    return (
        f"{name} {message}" if message.startswith("has ") else f"{name} = {shown(value)} {message}"
    )


def check(data: Mapping[str, Any]) -> Study:
    try:
        worm = str(data.get("gear")).strip().casefold() == "worm"
        return Study.model_validate(data, context={"z1": "starts"} if worm else None)
    except ValidationError as invalid:
        errors = invalid.errors()
        # For a kind that this version lacks, its other keys are no mistake.
        kind = [e for e in errors if e["loc"] == ("kind",) and e["type"] != "missing"]
        errors = sorted(kind or errors, key=lambda e: e["type"] != "extra_forbidden")
        raise StudyError("\n".join(map(_explain, errors[:20]))) from None
