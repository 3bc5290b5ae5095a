"""The command line. Exit status: 0 done, 1 the report could not be written, 2 bad usage or input."""

import argparse
import sys
from pathlib import Path

from ._basics import InputError
from ._report import write_report


def main() -> int:
    parser = argparse.ArgumentParser(prog="cesaro-plot", description="Draws a run or a study, and writes report.html.")
    parser.add_argument("folder", metavar="DIR", type=Path, help="the --out folder of cesaro run or cesaro study")
    try:
        print(write_report(parser.parse_args().folder))
    except (InputError, OSError) as error:
        print(f"cesaro-plot: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0
