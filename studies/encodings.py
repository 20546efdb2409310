"""Reads a user's text file, whatever it was saved with."""

import codecs
import re
from pathlib import Path

from studies.errors import StudyError, nearest

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_bytes(path: Path, what: str, most: int, otherwise: str = "") -> bytes:
    """`otherwise` is the hint if no file of a like name is there."""
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except (OSError, ValueError) as error:
        like = (file.name for file in path.parent.glob("*") if file.suffix in (".toml", ".csv"))
        close = nearest(path.name, like)
        hint = f"Did you mean {path.parent / close}?" if close else otherwise
        cause = getattr(error, "strerror", error)
        raise StudyError(f"Cannot read the {what} {path}: {cause}. {hint}".rstrip()) from None
    if len(data) > most:
        raise StudyError(f"{path} is larger than the {most} bytes that a {what} may have.")
    return data


def decode(data: bytes, path: Path, code_page: str | None = None) -> str:
    """`code_page` stands in where the file is not Unicode; without one, that is an error."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8-sig")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if code_page is None:
            raise StudyError(
                f"{path}, line {line}: the byte {data[error.start]:#04x} is not UTF-8, and the "
                "file does not say which code page it is in. Save it as UTF-8."
            ) from None
        text = data.decode(code_page, "replace")
    if "\0" in text:
        raise StudyError(f"{path} is not UTF-8 text. Save it as UTF-8.")
    return re.sub(r"\r+\n|\r", "\n", text)
