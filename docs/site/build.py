"""Builds the manual and the reference into a site. It fails at an undocumented public name, or at a dead link."""

from __future__ import annotations

import argparse
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import cesaro
import python_reference
from links import dead_links
from pages import ROOT, Manual


def run_doxygen(scratch: Path) -> Path:
    pages = [*Manual().as_doxygen(), python_reference.as_doxygen()]
    (scratch / "manual.dox").write_text("".join(f"/** {page}\n*/\n" for page in pages), encoding="utf-8")
    settings = [(ROOT / "docs/site/Doxyfile").read_text(), f'INPUT += "{scratch}/manual.dox"',
                f'STRIP_FROM_PATH += "{scratch}"', f'OUTPUT_DIRECTORY = "{scratch}"',
                f"PROJECT_NUMBER = {cesaro.__version__}"]
    if subprocess.run(["doxygen", "-"], input="\n".join(settings) + "\n", text=True, cwd=ROOT).returncode != 0:
        raise SystemExit("Doxygen has warned; see above")
    shutil.copytree(ROOT / "docs/pictures", scratch / "html/pictures")
    return scratch / "html"


def drop_links_to_private_classes(site: Path) -> None:
    """Doxygen 1.9 links to a class's list of nested classes, even where all are private and it leaves the list out."""
    for page in site.glob("*.html"):
        text = page.read_text(encoding="utf-8")
        if 'name="nested-classes"' not in text:
            page.write_text(text.replace('<a href="#nested-classes">Classes</a> &#124;', ""), encoding="utf-8")


def undocumented_concepts(site: Path) -> list[str]:
    """Doxygen 1.9 does not warn of these, but leaves their descriptions in its list empty."""
    rows = re.findall(r'target="_self">(\w+)</a></td><td class="desc"></td>', (site / "concepts.html").read_text())
    return [f"the concept {name} is not documented" for name in rows]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("site", type=Path, help="a folder of the build, which is replaced")
    site = parser.parse_args().site
    if site.exists() and not (site / "doxygen.css").exists():
        raise SystemExit(f"{site} is there, and is not a site that Doxygen made")
    with tempfile.TemporaryDirectory() as scratch:
        made = run_doxygen(Path(scratch))
        drop_links_to_private_classes(made)
        if faults := undocumented_concepts(made) + [f"a dead link in {link}" for link in dead_links(made)]:
            raise SystemExit("\n".join(faults))
        shutil.rmtree(site, ignore_errors=True)
        shutil.copytree(made, site)
    print(f"The site is {site.resolve() / 'index.html'}")


if __name__ == "__main__":
    main()
