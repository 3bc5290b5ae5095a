"""The page. All text that goes into it is escaped."""

from html import escape
from pathlib import Path
from typing import Any, Iterable, Sequence

import numpy as np
from matplotlib.figure import Figure

from .files import Results

STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #222; max-width: 68em; margin: 2em auto; padding: 0 1em; }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.6em; break-after: avoid; }
img { max-width: 100%; }
figure { margin: 1.5em 0; break-inside: avoid; }
figcaption { color: #444; }
table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums; }
th, td { border-bottom: 1px solid #ddd; padding: 0.15em 0.8em; text-align: left; }
"""


def cell_text(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return ", ".join(cell_text(item) for item in value)
    if isinstance(value, str) and any(mark in value for mark in ".e"):
        try:
            value = float(value)
        except ValueError:
            pass
    return f"{value:.7g}" if isinstance(value, float) else str(value)


class Report:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.title = ""
        self._parts: list[str] = []

    def heading(self, text: str) -> None:
        self._parts.append(f"<h2>{escape(text)}</h2>")

    def paragraph(self, text: str) -> None:
        self._parts.append(f"<p>{escape(text)}</p>")

    def table(self, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
        lines = ["".join(f"<th>{escape(name.replace('_', ' '))}</th>" for name in header)]
        lines += ["".join(f"<td>{escape(cell_text(value))}</td>" for value in row) for row in rows]
        self._parts.append("<table>\n" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>")

    def settings(self, files: dict[str, Results]) -> None:
        self.heading("Settings")
        names = sorted({name for file in files.values() for name in file.settings})
        self.table(["", *files], ([name, *(file.settings.get(name, "") for file in files.values())] for name in names))

    def image(self, name: str, caption: str) -> Path:
        """Puts an image on the page, and returns the path at which to save it."""
        path = self.folder / f"report_{name}"
        self._parts.append(f'<figure><img src="{escape(path.name)}" alt="{escape(caption)}">'
                           f"<figcaption>{escape(caption)}</figcaption></figure>")
        return path

    def figure(self, name: str, figure: Figure, caption: str) -> None:
        figure.savefig(self.image(f"{name}.png", caption), dpi=130, bbox_inches="tight")

    def write(self) -> Path:
        path = self.folder / "report.html"
        title = escape(self.title)
        head = f'<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>{title}</title>'
        body = "\n".join([f"<h1>{title}</h1>", *self._parts])
        path.write_text(f'<!DOCTYPE html>\n<html lang="en">\n<head>{head}<style>{STYLE}</style></head>\n'
                        f"<body>\n{body}\n</body>\n</html>\n", encoding="utf-8")
        return path
