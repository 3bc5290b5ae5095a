"""The record of which files a folder's jobs and reports wrote. The program's owned_files.hpp describes its format."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterable

RECORD = ".cesaro-files"
REPORT_WRITER = "report"
REMOVED = "nobody"
CHANGED = "changed"


@dataclass
class Entry:
    writer: str
    checksums: set[str] = field(default_factory=set)


class Record:
    """A folder that has no record, as those of releases 1.0 and 1.1, gives an empty one."""

    def __init__(self, folder: Path) -> None:
        self.entries: dict[str, Entry] = {}
        """By the file's path within the folder."""
        self.knows_a_job = False
        """Whether the program has written here, and not only cesaro-plot."""
        path = folder / RECORD
        for line in os.fsdecode(path.read_bytes()).split("\n") if is_plain_file(path) else []:
            writer, _, rest = line.partition(" ")
            checksum, _, name = rest.partition(" ")
            if name:
                self._note(writer, checksum, name)

    def writer_of(self, name: str) -> str | None:
        """None if the file is not recorded, or if the last job found that it is no longer what was written."""
        entry = self.entries.get(name)
        return entry.writer if entry and entry.checksums != {CHANGED} else None

    def _note(self, writer: str, checksum: str, name: str) -> None:
        self.knows_a_job |= writer != REPORT_WRITER
        if writer == REMOVED:
            self.entries.pop(name, None)
            return
        entry = self.entries.setdefault(name, Entry(writer))
        entry.writer = writer
        entry.checksums.add(checksum)


def append_to_record(folder: Path, lines: Iterable[tuple[str, str, str]]) -> None:
    """Each line is a writer, a checksum and a name."""
    def without_links(path: str, flags: int) -> int:
        return os.open(path, flags | os.O_NOFOLLOW, 0o666)

    with open(folder / RECORD, "a", encoding="utf-8", opener=without_links) as stream:
        stream.write("".join(" ".join(line) + "\n" for line in lines))


def is_plain_file(path: Path) -> bool:
    return path.is_file() and not path.is_symlink()
