"""The tables of the findings, as Markdown."""

from __future__ import annotations

from itertools import combinations
from typing import Any, Iterable, Iterator, Sequence

import cesaro
from experiments import INVISCID_SCHEMES, VORTEX_TIMES, coarser
from measures import STATISTICS, distance, energy_budget, viscosities_of

CRITERIA = {"(i) greatest entropy": ("entropy", max), "(ii) least defect": ("energy_defect", min),
            "(iii) greatest defect": ("energy_defect", max), "(iv) least Bregman distance": ("bregman", min)}


def table(title: str, header: Sequence[str], rows: Iterable[Iterable[Any]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return f"### {title}\n\n" + "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def distances_by_viscosity(study: cesaro.Study, flat: cesaro.Study, statistic: str) -> str:
    rows = [[f"{mu:g}", *(distance(study, statistic, "viscous", limit, mu) for limit in INVISCID_SCHEMES),
             distance(flat, statistic, "viscous", "ldcu", mu)] for mu in viscosities_of(study)]
    return table(f"Distances of the {STATISTICS[statistic]}", ["μ", *INVISCID_SCHEMES, "flat sheets, to ldcu"], rows)


def distances_between_limits(study: cesaro.Study) -> str:
    pairs = [(a, b, 0.0) for a, b in combinations(INVISCID_SCHEMES, 2)]
    pairs += [(name, coarser(name), 0.0) for name in INVISCID_SCHEMES]
    pairs += [("viscous", limit, viscosities_of(study)[-1]) for limit in map(coarser, ["viscous", *INVISCID_SCHEMES])]
    pairs += [("viscous", "viscous", viscosities_of(study)[-2])]
    rows = [[a, f"{mu:g}", b, *(distance(study, statistic, a, b, mu) for statistic in STATISTICS)]
            for a, b, mu in pairs]
    return table("The limits, and their errors", ["From", "μ", "To", *STATISTICS.values()], rows)


def selections(study: cesaro.Study) -> str:
    """The study's own selection.csv ranks the viscous families too, and both meshes together."""
    criteria = {row["flux"]: row for row in study.tables["criteria"].rows()}
    rows = []
    for names in (list(INVISCID_SCHEMES), list(map(coarser, INVISCID_SCHEMES))):
        for title, (column, best) in CRITERIA.items():
            values = {name: criteria[name][column] for name in names}
            rows.append([title, best(values, key=values.__getitem__), *(f"{value:.4f}" for value in values.values())])
    return table("The criteria", ["Criterion", "Selects", *INVISCID_SCHEMES], rows)


def resolution(study: cesaro.Study, flat: cesaro.Study) -> str:
    rows = []
    for own, control in zip(study.tables["dissipation"].rows(), flat.tables["dissipation"].rows()):
        share = own["numerical_entropy"] / (own["numerical_entropy"] + own["physical_entropy"])
        is_cautioned = own["member"] in study.families[own["flux"]].settings["unresolved"].split(",")
        rows.append([own["flux"], f"{own['viscosity']:g}", f"{share:.1%}", "yes" if is_cautioned else "no",
                     f"{own['dissipated_energy']:.4f}", f"{control['dissipated_energy']:.4f}"])
    header = ["Family", "μ", "Numerical entropy", "Cautioned", "Dissipated energy", "By flat sheets"]
    return table("Is each viscosity resolved?", header, rows)


def of_shear_layers(start: str, study: cesaro.Study, flat: cesaro.Study) -> Iterator[str]:
    yield f"## Kelvin-Helmholtz, from a {start} start\n"
    for statistic in STATISTICS:
        yield distances_by_viscosity(study, flat, statistic)
    yield from (distances_between_limits(study), selections(study), resolution(study, flat))


def of_vortices(viscous: dict[int, list[cesaro.Run]], inviscid: dict[str, list[cesaro.Run]]) -> Iterator[str]:
    yield "## The Taylor-Green vortex\n"
    rows = []
    for name, runs in [*((f"Re = {reynolds}", runs) for reynolds, runs in viscous.items()), *inviscid.items()]:
        for run in runs:
            budgets = [energy_budget(run, time) for time in VORTEX_TIMES]
            shares = [f"{share:.3f}" for budget in budgets for share in (budget.lost, budget.dissipated)]
            rows.append([name, f"{2 * run.settings['nx']}³", *shares])
    columns = [f"{kind} by t = {time}" for time in VORTEX_TIMES for kind in ("Lost", "Dissipated")]
    yield table("Shares of the kinetic energy", ["Flow", "Cube", *columns], rows)
