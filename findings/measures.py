"""The numbers that the tables and the figures of the findings share."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

import cesaro

STATISTICS = {"young": "Young measures", "mean": "mean densities"}


@dataclass(frozen=True)
class Estimate:
    value: float
    error: float

    def __str__(self) -> str:
        return f"{self.value:.4f}" + ("" if np.isnan(self.error) else f" ± {self.error:.4f}")


def distance(study: cesaro.Study, statistic: str, family: str, limit: str, viscosity: float = 0) -> Estimate:
    """That of the Young measures is the mean over the strips."""
    rows = study.tables["viscous_distances"].where(flux=family, viscosity=viscosity, limit=limit)
    chosen = (rows["distance"] == "l1_density") == (statistic == "mean")
    return Estimate(rows["value"][chosen].mean(), rows["monte_carlo_error"][chosen].mean())


def viscosities_of(study: cesaro.Study) -> list[float]:
    return [float(mu) for mu in study.families["viscous"].settings["viscosities"]]


@dataclass(frozen=True)
class EnergyBudget:
    """Both are shares of the kinetic energy at the start."""

    lost: float
    dissipated: float  # by the viscous stress, so that the scheme has taken the rest


def energy_budget(run: cesaro.Run, time: float) -> EnergyBudget:
    history = run.tables["history"]
    so_far = history["time"] <= time * (1 + 1e-9)
    times, kinetic, rates = (history[name][so_far] for name in ("time", "kinetic_energy", "dissipation"))
    dissipated = np.sum(np.diff(times) * (rates[1:] + rates[:-1]) / 2)
    return EnergyBudget(1 - kinetic[-1] / kinetic[0], dissipated / kinetic[0])
