"""Make docs/report.png from the sample office. Needs the test extra, and chromium on PATH."""

import io
import shutil
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

import ifcslab
from ifcslab.report.html import report_html

DOCS = Path(__file__).resolve().parent


def main() -> None:
    result = ifcslab.check(DOCS.parent / "sample_models" / "office.ifc")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        report = Path(folder) / "report.html"
        report.write_bytes(report_html(result, "en"))
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-lcd-text"]
        )
        page = browser.new_page(viewport={"width": 1400, "height": 820}, device_scale_factor=1.25)
        page.goto(report.as_uri())
        page.click("#table tbody tr")
        picture = Image.open(io.BytesIO(page.screenshot()))
    picture.convert("RGB").quantize(256, dither=Image.Dither.NONE).save(DOCS / "report.png", optimize=True)


if __name__ == "__main__":
    main()
