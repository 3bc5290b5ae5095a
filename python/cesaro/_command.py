"""The command line. Exit status: 0 done, 1 the report could not be written, 2 bad usage or input."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from ._basics import AXES, InputError
from ._report import write_report
from ._slice import Place


def parse_slice(text: str | None) -> Place:
    if text is None:
        return None
    axis, _, position = text.partition("=")
    fault = InputError(f"--slice takes x, y or z with a coordinate, such as z=0.25, not {text!r}")
    if axis.strip() not in tuple(AXES):
        raise fault
    try:
        return {axis.strip(): float(position)}
    except ValueError:
        raise fault from None


def main() -> int:
    parser = argparse.ArgumentParser(prog="cesaro-plot", description="Draws a run or a study, and writes report.html.")
    parser.add_argument("folder", metavar="DIR", type=Path, help="the --out folder of a command of cesaro")
    parser.add_argument("--slice", metavar="AXIS=VALUE",
                        help="the plane to draw in 3-D, such as z=0.25 [the middle in z; z=0 for sedov-3d and for "
                             "the octant of taylor-green]")
    arguments = parser.parse_args()
    try:
        print(write_report(arguments.folder, parse_slice(arguments.slice)))
    except (InputError, OSError) as error:
        print(f"cesaro-plot: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0
