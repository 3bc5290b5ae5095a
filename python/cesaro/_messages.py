"""What the program prints while it works: its progress, its cautions and its notes."""

from __future__ import annotations

import codecs
import re
import sys
import time

CLEAR_LINE = "\x1b[K"
PROGRESS = re.compile(r"(\[[#-]+\] )? *\d+%  .* left")
WARNING = re.compile(r"(?:caution|warning): (.*)")
SECONDS_BETWEEN_LOGGED_LINES = 10


class Messages:
    """What the program prints on its standard error."""

    def __init__(self) -> None:
        self.shows_progress = True
        self.notes = ""
        self._decoder = codecs.getincrementaldecoder("utf-8")(errors="replace")
        self._rest = ""
        self._bar_width = 0
        self._last_logged = time.monotonic()
        self._redraws = sys.stderr.isatty() or "ipykernel" in sys.modules

    def take(self, data: bytes) -> list[str]:
        """Returns the cautions that are among these bytes."""
        cautions = []
        *lines, self._rest = re.split(f"[\r\n]|{re.escape(CLEAR_LINE)}", self._rest + self._decoder.decode(data))
        for line in filter(None, lines):
            if PROGRESS.fullmatch(line):
                if self.shows_progress:
                    self._show_progress(line)
            elif warning := WARNING.fullmatch(line):
                cautions.append(warning[1])
            else:
                self.notes += line + "\n"
        return cautions

    def erase_bar(self) -> None:
        if self._bar_width:
            print("\r" + " " * self._bar_width, end="\r", file=sys.stderr, flush=True)

    def _show_progress(self, line: str) -> None:
        if self._redraws:
            self._bar_width = max(self._bar_width, len(line))
            print("\r" + line.ljust(self._bar_width), end="", file=sys.stderr, flush=True)
        elif time.monotonic() > self._last_logged + SECONDS_BETWEEN_LOGGED_LINES:
            self._last_logged = time.monotonic()
            print(line, file=sys.stderr, flush=True)
