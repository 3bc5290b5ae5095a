"""Finds the links of a site that lead nowhere. Those to other hosts are not followed."""

from __future__ import annotations

from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


class Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors = {""}
        self.links: set[str] = set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if value is not None and name in ("id", "name"):
                self.anchors.add(value)
            elif value is not None and name in ("href", "src"):
                self.links.add(value)


def dead_links(site: Path) -> list[str]:
    pages = {path.resolve(): Page(path) for path in site.glob("*.html")}
    dead = []
    for path, page in pages.items():
        for link in sorted(page.links):
            parts = urlsplit(link)
            target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
            is_there = unquote(parts.fragment) in pages[target].anchors if target in pages else target.exists()
            if not parts.scheme and not is_there:
                dead.append(f"{path.name}: {link}")
    return dead
