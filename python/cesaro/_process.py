"""Follows the program while it works: its progress, its cautions and its end."""

from __future__ import annotations

import codecs
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import warnings
from typing import Sequence

from ._basics import Caution, InputError, RunError

CLEAR_LINE = "\x1b[K"
PROGRESS = re.compile(r"(\[[#-]+\] )? *\d+%  .* left")
WARNING = re.compile(r"(?:caution|warning): (.*)")
SECONDS_BETWEEN_LOGGED_LINES = 10
FRAMES_UP_TO_THE_USER = 4


class Messages:
    """What the program prints on its standard error."""

    def __init__(self) -> None:
        self.cautions: list[str] = []
        self.notes = ""
        self._decoder = codecs.getincrementaldecoder("utf-8")(errors="replace")
        self._rest = ""
        self._bar_width = 0
        self._last_logged = time.monotonic()
        self._redraws = sys.stderr.isatty() or "ipykernel" in sys.modules

    def take(self, data: bytes) -> None:
        *lines, self._rest = re.split(f"[\r\n]|{re.escape(CLEAR_LINE)}", self._rest + self._decoder.decode(data))
        for line in filter(None, lines):
            if PROGRESS.fullmatch(line):
                self._show_progress(line)
            elif warning := WARNING.fullmatch(line):
                self.cautions.append(warning[1])
            else:
                self.notes += line + "\n"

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


def run_to_end(words: Sequence[str]) -> None:
    """The program gets a pseudo-terminal, on which it tells its progress several times a second."""
    messages = Messages()
    ours, theirs = os.openpty()
    with os.fdopen(ours, "rb", buffering=0) as terminal, tempfile.TemporaryFile() as output:
        try:
            process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=output, stderr=theirs)
        finally:
            os.close(theirs)
        try:
            follow(terminal.fileno(), messages)
        except BaseException:
            stop(process, terminal.fileno(), messages)
            raise
        finally:
            messages.erase_bar()
        status = process.wait()
        output.seek(0)
        print(output.read().decode(errors="replace"), end="")
    for caution in messages.cautions:
        warnings.warn(caution, Caution, stacklevel=FRAMES_UP_TO_THE_USER)
    if status < 0:
        raise RunError(f"{words[0]} was ended by signal {-status}. {messages.notes}".strip())
    if status > 0:
        raise (InputError if status == 2 else RunError)(messages.notes.strip() or f"exit status {status}")
    print(messages.notes, end="", file=sys.stderr)


def follow(terminal: int, messages: Messages) -> None:
    try:
        while data := os.read(terminal, 4096):
            messages.take(data)
    except OSError:
        pass  # This is how Linux tells that the program has closed its end.
    messages.take(b"\n")


def stop(process: subprocess.Popen[bytes], terminal: int, messages: Messages) -> None:
    """Waits for the checkpoint. A second interrupt kills the program, which leaves the one before."""
    process.send_signal(signal.SIGTERM)
    try:
        follow(terminal, messages)
    except BaseException:
        process.kill()
        raise
    finally:
        process.wait()
    messages.erase_bar()
    print(messages.notes, end="", file=sys.stderr)
