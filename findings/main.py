"""Repeats docs/findings.md: its runs, and then its tables and figures. Run it again to go on after a stop."""

from __future__ import annotations

import argparse
from pathlib import Path

import cesaro
import experiments
import figures
import tables
from measures import STATISTICS


def repeat(size: experiments.Size, out: Path) -> None:
    studies = {start: (experiments.shear_layers(out, size, start),
                       experiments.shear_layers(out, size, start, flat=True))
               for start in experiments.THICKNESS_OF_START}
    vortices = experiments.viscous_vortices(out, size), experiments.inviscid_vortices(out, size)

    parts = [part for start, pair in studies.items() for part in tables.of_shear_layers(start, *pair)]
    (out / "tables.md").write_text("\n".join([*parts, *tables.of_vortices(*vortices)]), encoding="utf-8")
    for statistic in STATISTICS:
        figures.draw_shear_layers(studies, statistic, out / f"findings-{statistic}.png")
    figures.draw_vortices(*vortices, out / "findings-vortex.png")
    print(f"The tables are in {out / 'tables.md'}, and the figures beside them")


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run findings", description=__doc__)
    parser.add_argument("cells", type=int, nargs="?", default=experiments.PUBLISHED_CELLS,
                        help="along a side of the coarsest Kelvin-Helmholtz mesh; all other meshes follow [128]")
    parser.add_argument("draws", type=int, nargs="?", default=8, help="of the random interfaces, for each start [8]")
    parser.add_argument("--out", type=Path, help="[results/findings-CELLS-DRAWS]")
    given = parser.parse_args()
    if given.cells < experiments.STRIPS or given.draws < 2:
        parser.error(f"it takes at least {experiments.STRIPS} cells, one for each strip, and 2 draws")
    out = given.out or Path(f"results/findings-{given.cells}-{given.draws}")
    try:
        repeat(experiments.Size(given.cells, given.draws), out)
    except (cesaro.InputError, cesaro.RunError) as error:
        raise SystemExit(f"error: {error}") from None


if __name__ == "__main__":
    main()
