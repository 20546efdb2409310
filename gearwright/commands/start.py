"""What a study starts from: the examples and the catalogue."""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from gearwright.commands.common import without_traceback
from studies.errors import StudyError, choices, shown


def init(
    example: Annotated[str, typer.Argument(help="The example to start from.")] = "conveyor",
) -> None:
    """Write a commented study file to start from. An unknown name lists the examples."""
    with without_traceback():
        examples = {
            file.name.removesuffix(".toml"): file
            for file in sorted((files("studies") / "examples").iterdir(), key=lambda f: f.name)
            if file.name.endswith(".toml")
        }
        name = example.removesuffix(".toml")
        if name not in examples:
            raise StudyError(f"There is no example {shown(example)}. {choices(name, examples)}")
        path = Path(f"{name}.toml")
        try:
            with path.open("xb") as file:
                file.write(examples[name].read_bytes())
        except OSError as error:
            raise StudyError(
                f"Cannot write {path}: {error.strerror}. Nothing is changed."
            ) from None
        print(f"Wrote {path}. Edit it, then: gearwright run {path}")


def materials() -> None:
    """List the catalogue of materials."""
    from reports import terminal

    terminal.print_materials()
