"""The folder of `cesaro run`."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Mapping

from ._basics import InputError, numbered
from ._checkpoint import CheckpointFile
from ._fields import Fields
from ._hdf5 import ResultFile
from ._table import Table, Tables

SOLUTION = "solution.h5"
LAST_GOOD = "last_good.h5"
CHECKPOINT = "checkpoint.h5"


class Run(Fields):
    """What `cesaro.open` gives for a run. Its own fields are the latest state in the folder, from the file `path`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.snapshots: list[Fields] = series(folder, "snapshot")
        """In the order of their numbers. Their times need not be evenly spaced."""
        self.earlier_solutions: list[Fields] = series(folder, "solution")
        """Where a run that was continued had ended before."""
        self.tables: Mapping[str, Table] = Tables(folder)

        # Of states at the same time, `max` takes the first.
        results = [Fields(ResultFile(folder / name)) for name in (SOLUTION, LAST_GOOD) if (folder / name).exists()]
        results += self.snapshots[-1:] + self.earlier_solutions[-1:]
        states = list(results)
        passed_over = []
        if (folder / CHECKPOINT).exists():
            try:
                states.append(Fields(CheckpointFile(folder / CHECKPOINT)))
            except InputError as error:
                if not results:
                    raise
                passed_over.append(f"The checkpoint was passed over: {error}")
        latest = max(states, key=lambda state: state.time)
        super().__init__(latest._file)

        # A checkpoint need not repeat the cautions of the results before it.
        inherited = max(results, key=lambda state: state.time).cautions if results else []
        self.cautions = list(dict.fromkeys(latest.cautions + inherited + passed_over))

    @property
    def finished(self) -> bool:
        """False if the run was stopped or killed, has failed, or is still going."""
        return self.path.name == SOLUTION

    def __repr__(self) -> str:
        return f"<cesaro.Run in {self.folder}: {self.path.name} at t = {self.time:.6g}>"

    def _summary(self) -> dict[str, Any]:
        return {"folder": self.folder, "finished": self.finished, **super()._summary(),
                "snapshots": len(self.snapshots) or None, "tables": list(self.tables)}


def series(folder: Path, prefix: str) -> list[Fields]:
    names = numbered((path.name for path in folder.iterdir()), prefix, ".h5")
    return [Fields(ResultFile(folder / name)) for name in names.values()]


def holds_run(folder: Path) -> bool:
    if any((folder / name).exists() for name in (SOLUTION, LAST_GOOD, CHECKPOINT)):
        return True
    return bool(series(folder, "snapshot") or series(folder, "solution"))
