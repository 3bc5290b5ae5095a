"""Tells what a folder holds."""

from __future__ import annotations

import os
from pathlib import Path

from ._basics import InputError
from ._errors import ERRORS_FILE, Errors
from ._family import STUDY_FILE
from ._run import CHECKPOINT, Run, holds_run
from ._study import Study, folders_with


def open(folder: str | os.PathLike[str]) -> Run | Study | Errors:
    """Opens the --out folder of any command of `cesaro`, as far as the program got.

    Raises InputError if the folder holds no results, or damaged ones.
    """
    folder = Path(folder)
    try:
        return open_folder(folder)
    except OSError as error:
        raise InputError(f"cannot read {error.filename or folder}: {error.strerror}") from error


def open_folder(folder: Path) -> Run | Study | Errors:
    if not folder.is_dir():
        advice = ": give the folder that holds it" if folder.exists() else ""
        raise InputError(f"{folder} is not a folder{advice}")
    # Arrays are read later, when the current folder may be another.
    absolute = folder.absolute()
    if folders_with(folder, STUDY_FILE) or (folder / "criteria.csv").exists():
        return Study(absolute)
    if (folder / STUDY_FILE).exists():
        raise InputError(f"{folder} is one family of a study: give the folder above it")
    if holds_run(folder):
        return Run(absolute)
    if (folder / ERRORS_FILE).exists():
        return Errors(absolute)
    if stopped := folders_with(folder, CHECKPOINT):
        raise InputError(f"{folder} holds no finished family, only the checkpoint {stopped[0] / CHECKPOINT}: "
                         "repeat the study's command with --resume")
    raise InputError(f"{folder} holds no results: no solution, snapshot or finished family, and no checkpoint. "
                     "If the program was killed before it saved any, --resume starts it from the beginning")
