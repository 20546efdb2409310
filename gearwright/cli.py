"""The command line. Heavy imports wait until a command needs them."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from studies.errors import StudyError, choices, shown

app = typer.Typer(
    help="From a duty to the best gears that can be built, rated to ISO 6336.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)


@contextmanager
def _without_traceback() -> Iterator[None]:
    try:
        yield
    except StudyError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise typer.Exit(2) from None
    except KeyboardInterrupt:
        print("Interrupted. Earlier results are left whole.", file=sys.stderr)
        raise typer.Exit(130) from None


def _print_version(wanted: bool) -> None:
    if wanted:
        import gearwright

        print(gearwright.__version__)
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass


@app.command()
def run(
    study: Annotated[Path, typer.Argument(help="The study file, in TOML.")],
    out: Annotated[
        Path | None, typer.Option(help="Folder for the results; by default named after the study.")
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print result.json, not the table.")] = False,
    jobs: Annotated[
        int | None, typer.Option(help="Threads; the result is the same for any.")
    ] = None,
    open_report: Annotated[
        bool, typer.Option("--open", help="Open the report in a browser.")
    ] = False,
) -> None:
    """Run a study, and write report.html, designs.csv and result.json.

    Exit status: 0 done, 1 the limits are not met, 2 bad input or impossible geometry.
    """
    with _without_traceback():
        from reports import files as result_files
        from reports import terminal
        from studies import running
        from studies.schema import ANALYSES

        folder = out or Path(study.stem if study.suffix else f"{study.name}-results")
        result_files.check_folder(folder)
        with terminal.progress_bar() as progress:
            outcome = running.run(study, jobs, progress)
        report = result_files.save(outcome, folder)
        if json:
            sys.stdout.write(result_files.json_text(outcome))
        else:
            terminal.print_outcome(outcome, report)
        if open_report:
            import webbrowser

            webbrowser.open(report.resolve().as_uri())
    studied = outcome.study.kind in ANALYSES and len(outcome.designs)
    raise typer.Exit(0 if outcome.passed or studied else 1)


@app.command()
def init(
    example: Annotated[str, typer.Argument(help="The example to start from.")] = "conveyor",
) -> None:
    """Write a commented study file to start from. An unknown name lists the examples."""
    with _without_traceback():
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


@app.command()
def materials() -> None:
    """List the catalogue of materials."""
    from reports import terminal

    terminal.print_materials()


def main() -> None:
    # A console that lacks a character, such as µ or ≥, gets a stand-in instead of a crash.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    app(prog_name="gearwright")
