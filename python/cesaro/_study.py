"""The folder of `cesaro study`."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Mapping

from ._basics import InputError
from ._contents import CHECKPOINT, STUDY_FILE, Contents
from ._family import Family
from ._result import Result
from ._table import Table, Tables, column_of, rows_of


class Study(Result):
    """What `cesaro.open` gives for a study. Its `settings` are those on which all families agree."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._contents = Contents(folder)
        families = read_families(self._contents)
        self.tables: Mapping[str, Table] = Tables(folder, list(families))
        self._tabled = self._read_tabled_names()
        if not families:
            raise InputError(f"{folder} holds no family's {STUDY_FILE}")
        self.families: dict[str, Family] = {name: families[name] for name in [*self._tabled, *families]}
        """The finished ones by name, in the order of the tables."""
        self.unfinished: list[str] = self._find_unfinished()
        """The names of the families that were stopped, have failed or were not reached."""
        super().__init__(next(iter(self.families.values()))._file)

    @property
    def finished(self) -> bool:
        """Whether all families, their repeats and the tables are done."""
        return not (self.unfinished or self._untabled() or self._amid_repeats() or self._was_cut_short())

    def _was_cut_short(self) -> bool:
        """The program removes this file when it has done all that it was asked to."""
        return (self.folder / ".cesaro-unfinished").exists()

    def __repr__(self) -> str:
        return f"<cesaro.Study in {self.folder}: {', '.join(self.families)}>"

    def _summary(self) -> dict[str, Any]:
        families = [f"{name} ({len(own.labels)} over {own.average_over})" for name, own in self.families.items()]
        chosen = rows_of(self.tables["selection"], "criterion", "flux") if "selection" in self.tables else []
        return {"folder": self.folder, "finished": self.finished, **super()._summary(), "families": families,
                **{row["criterion"].replace("_", " "): row["flux"] for row in chosen}, "tables": list(self.tables)}

    def _read_tabled_names(self) -> list[str]:
        if "criteria" not in self.tables:
            return []
        return [str(name) for name in column_of(self.tables["criteria"], "flux")]

    def _untabled(self) -> list[str]:
        """The families that finished just before a kill, which left no time for the tables."""
        return [name for name in self.families if name not in self._tabled]

    def _amid_repeats(self) -> list[str]:
        """The families that are finished themselves, but have a repeat that is not."""
        return [name for name, family in self.families.items() if any(family.folder.glob(f"repeat_*.{CHECKPOINT}"))]

    def _find_unfinished(self) -> list[str]:
        named = []
        done = set()
        for family in self.families.values():
            named += str(family.settings.get("fluxes", "")).split(",")
            done.update([family.folder.name, *family.name.split(",")])
        named += [folder.name for folder in self._contents.family_folders(CHECKPOINT)]
        return [name for name in dict.fromkeys(named) if name and name not in done]

    def _read_settings(self) -> dict[str, Any]:
        first, *others = (family.settings for family in self.families.values())
        return {name: value for name, value in first.items() if all(other.get(name) == value for other in others)}

    def _read_cautions(self) -> list[str]:
        """One that does not hold for all families starts with the name of its own. Those on comparing them follow."""
        families = self.families.values()
        cautions = []
        for family in families:
            for caution in family.cautions:
                is_shared = all(caution in other.cautions for other in families)
                cautions.append(caution if is_shared else f"{family.name}: {caution}")
        for name in self._untabled():
            if self._contents.was_brought_in(self.families[name].folder):
                cautions.append(f"{name} was copied into this folder, and nothing has checked that it is of the same "
                                "flow as the others. Repeat the study's command with --resume")
        if "cautions" in self.tables:
            cautions += [str(caution) for caution in column_of(self.tables["cautions"], "caution")]
        return list(dict.fromkeys(cautions))


def family_folders(contents: Contents) -> list[Path]:
    """A folder under another name than its family's counts only if the tables name that family, and it has no other."""
    folders = contents.family_folders(STUDY_FILE)
    tables = Tables(contents.folder)
    tabled = column_of(tables["criteria"], "flux").tolist() if "criteria" in tables else []
    for name in tabled:
        moved = None if (contents.folder / name).exists() else contents.folder_under_another_name(name)
        if moved and moved not in folders:
            folders.append(moved)
    return folders


def read_families(contents: Contents) -> dict[str, Family]:
    families: dict[str, Family] = {}
    for child in family_folders(contents):
        family = Family(child)
        if family.name in families:
            raise InputError(f"{families[family.name].folder} and {child} both hold the family {family.name!r}: "
                             "move one of them out of the study's folder")
        families[family.name] = family
    return families
