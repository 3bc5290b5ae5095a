"""Arrays on the grid by name: those that a file holds, and those that follow from them."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path
from typing import Any, Iterator, Mapping

import numpy as np

from ._basics import Array, InputError
from ._hdf5 import ResultFile
from ._result import Result


class Fields(Result, Mapping[str, Array]):
    """A solution, a snapshot, a member or an average. Each array is read when it is asked for, and is the caller's.

    The names are `density`, `momentum_x`, `momentum_y`, `energy`, `velocity_x`, `velocity_y`, `pressure`, `entropy`,
    and whatever else the file has there. Arrays have the shape (ny, nx), or (nx) in 1-D.
    """

    # A mapping would be compared by reading all of its arrays, which have no single truth value.
    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __init__(self, file: ResultFile, group: str = "") -> None:
        super().__init__(file)
        self._group = group

    @property
    def path(self) -> Path:
        """The file that holds the arrays."""
        return self._file.path

    def __getitem__(self, name: str) -> Array:
        if name in self._stored:
            return self._file.array(f"{self._group}/{name}")
        if name not in self:
            raise KeyError(f"{self._place} has no field '{name}', but {', '.join(self)}")
        if name == "pressure":
            return self._pressure()
        if name == "entropy":
            return self._entropy()
        return self[name.replace("velocity", "momentum")] / self["density"]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __repr__(self) -> str:
        return f"<cesaro.Fields of {self._place}>"

    @property
    def _place(self) -> str:
        return f"'{self._group}' in {self.path}" if self._group else str(self.path)

    @cached_property
    def _stored(self) -> list[str]:
        shape = tuple(self._setting(f"n{axis}") for axis in reversed(self._axes))
        shapes = self._file.shapes(self._group or "/")
        conserved = ["density", *(f"momentum_{axis}" for axis in self._axes), "energy"]
        for name in conserved:
            if shapes.get(name) != shape:
                raise InputError(f"{self._place} is damaged: it has no '{name}' of the grid's shape, {shape}")
        others = [name for name in shapes if shapes[name] == shape and name not in (*conserved, *self._axes)]
        return conserved + others

    @cached_property
    def _names(self) -> list[str]:
        return self._stored + [name for name in self._derived_names() if name not in self._stored]

    def _derived_names(self) -> list[str]:
        return [*(f"velocity_{axis}" for axis in self._axes), "pressure", "entropy"]

    def _read_settings(self) -> dict[str, Any]:
        settings = super()._read_settings()
        if self._group:
            settings.update(self._file.attributes(self._group))
        return settings

    def _gas(self) -> tuple[float, float, float]:
        """γ, and the reference density and pressure, at which the entropy is 0."""
        reference_density, reference_pressure = self.settings.get("reference", (1.0, 1.0))
        return self._setting("gamma"), reference_density, reference_pressure

    def _pressure(self) -> Array:
        # p = (γ − 1) (E − m·u / 2)
        gamma, _, _ = self._gas()
        density = self["density"]
        internal = self["energy"]
        for axis in self._axes:
            momentum = self[f"momentum_{axis}"]
            internal -= 0.5 * momentum * (momentum / density)
        return (gamma - 1) * internal

    def _entropy(self) -> Array:
        # S = ρ ln((p/p₀) / (ρ/ρ₀)^γ) / (γ − 1)
        gamma, reference_density, reference_pressure = self._gas()
        density = self["density"]
        logarithm = np.log(self["pressure"] / reference_pressure) - gamma * np.log(density / reference_density)
        entropy: Array = density * logarithm / (gamma - 1)
        return entropy

    def _typical_size(self, name: str) -> float:
        """The size that a field's rounding errors are relative to, also where the field itself is 0."""
        density = float(np.nanmax(self["density"]))
        if name.startswith("density") or name == "entropy":
            return density
        energy = float(np.nanmax(self["energy"]))
        if name.startswith("velocity"):
            return float(np.sqrt(energy / density))
        if name.startswith("momentum"):
            return float(np.sqrt(energy) * np.sqrt(density))
        return energy if name.startswith(("energy", "pressure", "reynolds")) else 0.0


class AverageFields(Fields):
    def _pressure(self) -> Array:
        # p = p₀ (ρ/ρ₀)^γ exp((γ − 1) S/ρ). From the mean energy, it would count the energy defect as heat.
        gamma, reference_density, reference_pressure = self._gas()
        density = self["density"]
        specific_entropy = self._file.array(f"{self._group}/entropy") / density
        exponent = gamma * np.log(density / reference_density) + (gamma - 1) * specific_entropy
        pressure: Array = reference_pressure * np.exp(exponent)
        return pressure


class VarianceFields(Fields):
    """The variance of a velocity or of the pressure does not follow from those of the conserved variables."""

    def __init__(self, file: ResultFile, group: str, mean: Fields) -> None:
        super().__init__(file, group)
        self._mean = mean

    def _derived_names(self) -> list[str]:
        return []

    def _typical_size(self, name: str) -> float:
        # A variance's rounding errors are the squares of the mean's.
        return float(np.finfo(np.float64).eps) * self._mean._typical_size(name) ** 2
