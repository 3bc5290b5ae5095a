"""Reads one HDF5 file of results."""

from __future__ import annotations

import os
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, BinaryIO, ContextManager, Iterator

import h5py
import numpy as np

from ._basics import FORMAT_VERSION, Array, InputError, Selection


def plain_value(value: Any) -> Any:
    """An attribute as text, a number or a tuple of them."""
    if isinstance(value, h5py.Empty):
        return ""
    if isinstance(value, str):
        value = value.encode(errors="surrogateescape")
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, np.ndarray):
        return tuple(plain_value(item) for item in value.flat)
    return value.item() if isinstance(value, np.generic) else value


class ResultFile:
    """It is open only during a read, so that a run may have more snapshots than a process may have files."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._stamp: tuple[int, int] | None = None

    @cached_property
    def settings(self) -> dict[str, Any]:
        settings = self.attributes("/")
        version = settings.get("format_version")
        if not isinstance(version, (int, float)):
            raise InputError(f"{self.path} has no number as its attribute 'format_version': cesaro did not write it")
        if version > FORMAT_VERSION:
            raise InputError(f"{self.path} has format_version {version}, "
                             f"but this release reads only up to {FORMAT_VERSION}")
        return settings

    def attributes(self, group: str) -> dict[str, Any]:
        with self._item(group) as item:
            return {name: plain_value(value) for name, value in item.attrs.items()}

    def array(self, name: str, selection: Selection = ()) -> Array:
        """Only what is selected is read."""
        with self._item(name) as dataset:
            return np.asarray(dataset[selection], dtype=np.float64)

    def shapes(self, group: str) -> dict[str, tuple[int, ...]]:
        """Of the datasets in a group."""
        with self._item(group) as items:
            return {name: item.shape for name, item in items.items() if isinstance(item, h5py.Dataset)}

    def groups(self) -> list[str]:
        with self._item("/") as items:
            return [name for name, item in items.items() if isinstance(item, h5py.Group)]

    @contextmanager
    def _item(self, name: str) -> Iterator[Any]:
        try:
            # Given a stream, HDF5 takes no lock. Many clusters' file systems have none, and results need none, since
            # they get their names only when they are whole.
            with self._stream() as stream:
                self._require_unchanged(stream)
                with h5py.File(stream, "r") as file:
                    yield file[name]
        except (InputError, TimeoutError):
            raise  # A caller's alarm raises the latter, and it is no fault of the file.
        except (OSError, KeyError, RuntimeError, TypeError, ValueError, OverflowError) as error:
            what = str(self.path) if name == "/" else f"'{name}' in {self.path}"
            raise InputError(f"cannot read {what}: {error}") from error

    def _stream(self) -> ContextManager[BinaryIO]:
        return self.path.open("rb")

    def _require_unchanged(self, stream: BinaryIO) -> None:
        """Or the arrays of a later run would come with the settings of an earlier one."""
        status = os.fstat(stream.fileno())
        stamp = (status.st_mtime_ns, status.st_size)
        if self._stamp not in (None, stamp):
            raise InputError(f"{self.path} has changed since it was first read: open its folder again")
        self._stamp = stamp
