"""The report's files, among those whose owners a folder records. The program's owned_files.hpp has the format."""

from __future__ import annotations

import os
import zlib
from pathlib import Path
from typing import Mapping

from .._basics import InputError
from .._replace import replace_file

RECORD = ".cesaro-files"
WRITER = "report"
PAGE = "report.html"
STYLE_OF_RELEASE_1 = b"body { font: 16px/1.5 system-ui, sans-serif; color: #222;"


def write_owned(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Replaces the last report. Nothing is written if a file of the user's is in the way."""
    owned = owned_files(folder)
    for name in contents:
        if (folder / name).is_dir():
            raise IsADirectoryError(f"cannot write {folder / name}, which is a folder")
        if os.path.lexists(folder / name) and name not in owned:
            raise InputError(f"{folder / name} is not as cesaro-plot wrote it, and so is never replaced: move it away")
    # A kill between two files must leave both the old ones and the new ones recorded.
    lines = [(WRITER, str(zlib.adler32((folder / name).read_bytes())), name) for name in sorted(owned)]
    record(folder, lines + [(WRITER, str(zlib.adler32(content)), name) for name, content in contents.items()])
    for name, content in contents.items():
        replace_file(folder / name, content)
    for name in owned - contents.keys():
        (folder / name).unlink()


def record(folder: Path, lines: list[tuple[str, str, str]]) -> None:
    def without_links(path: str, flags: int) -> int:
        return os.open(path, flags | os.O_NOFOLLOW, 0o666)

    with open(folder / RECORD, "a", encoding="utf-8", opener=without_links) as stream:
        stream.write("".join(" ".join(line) + "\n" for line in lines))


def owned_files(folder: Path) -> set[str]:
    checksums = recorded_checksums(folder)
    # Releases 1.0 and 1.1 recorded nothing. Their page is known by its style sheet, and names its pictures.
    page = (folder / PAGE).read_bytes() if is_plain_file(folder / PAGE) else b""
    owned = set()
    for path in filter(is_plain_file, folder.glob("report*")):
        if path.name in checksums:
            is_owned = str(zlib.adler32(path.read_bytes())) in checksums[path.name]
        else:
            is_shown = path.name == PAGE or b'<figure><img src="' + os.fsencode(path.name) + b'"' in page
            is_owned = is_shown and STYLE_OF_RELEASE_1 in page
        if is_owned:
            owned.add(path.name)
    return owned


def recorded_checksums(folder: Path) -> dict[str, set[str]]:
    checksums: dict[str, set[str]] = {}
    text = (folder / RECORD).read_text(encoding="utf-8", errors="replace") if is_plain_file(folder / RECORD) else ""
    for line in text.split("\n"):
        writer, _, rest = line.partition(" ")
        checksum, _, name = rest.partition(" ")
        if writer == WRITER:
            checksums.setdefault(name, set()).add(checksum)
        else:
            checksums.pop(name, None)
    return checksums


def is_plain_file(path: Path) -> bool:
    return path.is_file() and not path.is_symlink()
