"""The manual's links lead somewhere, in the checkout and in an installed copy."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).parents[2]


class Links(unittest.TestCase):
    def assert_all_lead_somewhere(self, root):
        for page in [root / "README.md", *(root / "docs").glob("*.md")]:
            prose = re.sub(r"(?s)```.*?```", "", page.read_text())
            for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", prose):
                path = page.parent / target if target else page
                self.assertTrue(path.exists(), f"{page}: {target}")
                if anchor:
                    headings = re.findall(r"(?m)^#+ (.*)", path.read_text().lower())
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings], page)

    def test_in_the_checkout(self):
        self.assert_all_lead_somewhere(ROOT)

    def test_in_an_installed_copy(self):
        with tempfile.TemporaryDirectory() as prefix:
            subprocess.run(["cmake", "--install", os.environ["CESARO_BUILD"], "--prefix", prefix], check=True,
                           capture_output=True)
            installed = Path(prefix) / "share/doc/cesaro"
            self.assert_all_lead_somewhere(installed)
            self.assertTrue((installed / "examples/own_flux/CMakeLists.txt").exists())

    def test_the_gallery_shows_each_problem(self):
        listed = subprocess.check_output([Path(os.environ["CESARO_BIN"]) / "cesaro", "list"], text=True)
        shown = re.findall(r"`cesaro run --problem ([\w-]+)", (ROOT / "docs/gallery.md").read_text())
        self.assertCountEqual(shown, re.findall(r"(?m)^  (\S+) +T = ", listed))


if __name__ == "__main__":
    unittest.main()
