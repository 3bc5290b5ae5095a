"""The manual as pages for Doxygen.

Doxygen's own Markdown knows no links to headings by their text, and takes much of our notation for commands. So the
pages go to it as HTML.
"""

from __future__ import annotations

import re
from pathlib import Path
from urllib.parse import urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token

ROOT = Path(__file__).resolve().parents[2]
README = ROOT / "README.md"
MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")


def anchor_of(heading: str) -> str:
    """As GitHub makes it, so that a link works in both places."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def as_block(html: str) -> str:
    """A page stands in a comment, which a comment in its code must not end."""
    html = html.replace("*/", "*&#47;").replace("/*", "&#47;*")
    return f'\\details\n\\htmlonly[block]\n<div class="manual">{html}</div>\n\\endhtmlonly'


def page_name(path: Path) -> str:
    if path == README:
        return "index"
    return path.stem if path.suffix == ".md" else "file-" + re.sub(r"\W|_", "-", str(path.relative_to(ROOT)).lower())


def manual_pages() -> list[Path]:
    """In the order of the README's table, which must list them all."""
    table = README.read_text(encoding="utf-8").partition("## Documentation")[2]
    listed = list(dict.fromkeys(ROOT / name for name in re.findall(r"\((docs/[\w-]+\.md)\)", table)))
    if missing := set(ROOT.glob("docs/*.md")) - set(listed):
        raise SystemExit(f"README.md does not list {', '.join(sorted(path.name for path in missing))}")
    return listed


class Manual:
    def __init__(self) -> None:
        self.linked_files: set[Path] = set()

    def as_doxygen(self) -> list[str]:
        pages = [self.page(path) for path in [README, *manual_pages()]]
        files = sorted(self.linked_files)
        contents = "".join(f"- \\subpage {page_name(path)}\n" for path in files)
        return [*pages, f"\\page example-files The examples' files\n{contents}", *map(listing, files)]

    def page(self, path: Path) -> str:
        tokens = MARKDOWN.parse(path.read_text(encoding="utf-8"))
        for token, following in zip(tokens, tokens[1:]):
            if token.type == "heading_open":
                token.attrSet("id", anchor_of(following.content))
            for child in token.children or []:
                self.redirect(child, path)
        title, body = tokens[1].content, MARKDOWN.renderer.render(tokens[3:], MARKDOWN.options, {})
        start = "\\mainpage" if path == README else f"\\page {page_name(path)}"
        return f"{start} {title}\n{as_block(body)}"

    def redirect(self, token: Token, page: Path) -> None:
        if token.type == "image":
            token.attrSet("src", f"pictures/{Path(str(token.attrs['src'])).name}")
        if token.type != "link_open":
            return
        link = urlsplit(str(token.attrs["href"]))
        if link.scheme or not link.path:
            return
        target = (page.parent / link.path).resolve()
        if not target.exists():
            raise SystemExit(f"{page} links to {link.path}, which does not exist")
        if target.suffix != ".md":
            self.linked_files.add(target)
        token.attrSet("href", f"{page_name(target)}.html" + (f"#{link.fragment}" if link.fragment else ""))


def listing(path: Path) -> str:
    """A page that shows a file, or the files of a folder."""
    lines = [f"\\page {page_name(path)} {path.relative_to(ROOT)}"]
    for file in sorted(filter(Path.is_file, path.iterdir())) if path.is_dir() else [path]:
        if path.is_dir():
            lines.append(f"\\par {file.name}")
        command = "include" if file.suffix in (".cpp", ".hpp") else "verbinclude"
        lines.append(f"\\{command} {file}")
    return "\n".join(lines)
