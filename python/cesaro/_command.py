"""The command line. Exit status: 0 done, 1 the report could not be written, 2 bad usage or input."""

import argparse
import sys
from pathlib import Path

from .files import BadInput
from .report import Report
from .run import draw_run
from .study import draw_study


def draw(folder: Path) -> Path:
    if not folder.is_dir():
        raise BadInput(f"{folder} is not a folder")
    report = Report(folder)
    if (folder / "criteria.csv").exists():
        draw_study(report)
    elif not draw_run(report):
        raise BadInput(f"{folder} holds no results: neither a run's solution.h5 nor a study's criteria.csv")
    return report.write()


def main() -> int:
    parser = argparse.ArgumentParser(prog="cesaro-plot", description="Draws a run or a study, and writes report.html.")
    parser.add_argument("folder", metavar="DIR", type=Path, help="the --out folder of cesaro run or cesaro study")
    try:
        print(draw(parser.parse_args().folder))
    except (BadInput, OSError) as error:
        print(f"cesaro-plot: {error}", file=sys.stderr)
        return 2 if isinstance(error, BadInput) else 1
    return 0
