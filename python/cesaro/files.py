"""Reads what the `cesaro` program writes."""

import codecs
import csv
import io
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

import h5py
import numpy as np
from numpy.typing import NDArray

FORMAT_VERSION = 1

Array = NDArray[np.float64]


class BadInput(Exception):
    """A file is missing, damaged or too new."""


class Results:
    """One HDF5 file. Arrays are read when they are asked for."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.settings = self.attributes("/")
        version = self.setting("format_version")
        if version > FORMAT_VERSION:
            raise BadInput(f"{path} has format_version {version}, but this release reads only up to {FORMAT_VERSION}")
        self.domain: list[float] = list(self.setting("domain"))
        self.is_line = len(self.domain) == 2

    @contextmanager
    def _item(self, name: str) -> Iterator[Any]:
        try:
            with h5py.File(self.path, "r") as file:
                yield file[name]
        except (OSError, KeyError, RuntimeError) as error:
            raise BadInput(f"cannot read '{name}' in {self.path}: {error}") from error

    def __getitem__(self, name: str) -> Array:
        with self._item(name) as dataset:
            return np.asarray(dataset, dtype=np.float64)

    def attributes(self, group: str) -> dict[str, Any]:
        with self._item(group) as item:
            return dict(item.attrs)

    def setting(self, name: str) -> Any:
        if name not in self.settings:
            raise BadInput(f"{self.path} has no attribute '{name}': cesaro did not write it")
        return self.settings[name]

    def numbers(self, prefix: str) -> list[int]:
        """The N of each group PREFIX_N, ascending."""
        with self._item("/") as root:
            return sorted(int(name.split("_")[1]) for name in root if name.startswith(prefix + "_") and
                          isinstance(root[name], h5py.Group))


@dataclass
class Table:
    path: Path
    header: list[str]
    rows: list[list[str]]

    def texts(self, column: str) -> list[str]:
        if column not in self.header:
            raise BadInput(f"{self.path} has no column '{column}' in its first line")
        return [row[self.header.index(column)] for row in self.rows]

    def numbers(self, column: str) -> Array:
        try:
            return np.array([float(text) for text in self.texts(column)])
        except ValueError as error:
            raise BadInput(f"{self.path}, column '{column}': {error}") from error

    def of_flux(self, flux: str) -> "Table":
        return Table(self.path, self.header, [row for row, name in zip(self.rows, self.texts("flux")) if name == flux])


def read_table(path: Path) -> Table:
    """Also takes the file as a spreadsheet saves it again: with a byte-order mark, blank rows or another separator."""
    try:
        data = path.read_bytes()
        text = data.decode("utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")
        separator = max(",;\t", key=text.strip().partition("\n")[0].count)
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True))
    except (OSError, UnicodeError, csv.Error) as error:
        raise BadInput(f"cannot read {path}: {error}") from error
    rows = [[cell.strip() for cell in line] for line in lines if "".join(line).strip()]
    if not rows:
        raise BadInput(f"{path} is empty")
    for row in rows:
        if len(row) != len(rows[0]):
            raise BadInput(f"{path} has {len(rows[0])} columns in its first line, but {len(row)} in: {','.join(row)}")
    return Table(path, [name.lower() for name in rows[0]], rows[1:])
