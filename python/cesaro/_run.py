"""The folder of `cesaro run`."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Mapping

from ._basics import InputError, numbered
from ._checkpoint import CheckpointFile
from ._contents import CHECKPOINT, LAST_GOOD, SOLUTION, Contents
from ._fields import Fields
from ._hdf5 import ResultFile
from ._table import Table, Tables


class Run(Fields):
    """What `cesaro.open` gives for a run. Its own fields are the latest state in the folder, from the file `path`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        files = Contents(folder).run_files()
        self.snapshots: list[Fields] = series(folder, files, "snapshot")
        """In the order of their numbers. Their times need not be evenly spaced."""
        self.earlier_solutions: list[Fields] = series(folder, files, "solution")
        """Where a run that was continued had ended before."""
        self.tables: Mapping[str, Table] = Tables(folder)

        # Of states at the same time, `max` takes the first.
        results = [Fields(ResultFile(folder / name)) for name in (SOLUTION, LAST_GOOD) if name in files]
        results += self.snapshots[-1:] + self.earlier_solutions[-1:]
        states = list(results)
        passed_over = []
        if CHECKPOINT in files:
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


def series(folder: Path, files: list[str], prefix: str) -> list[Fields]:
    return [Fields(ResultFile(folder / name)) for name in numbered(files, prefix, ".h5").values()]
