"""Starts cesaro_plot. Unlike `python -m`, a script does not import modules from the user's current folder."""

import sys

from cesaro_plot.command import main

sys.exit(main())
