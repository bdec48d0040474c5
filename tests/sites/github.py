"""Renders each page in docs/ with cmark-gfm, and with no sanitizer after it to hide a fault."""

from pathlib import Path

from cmarkgfm import github_flavored_markdown_to_html
from cmarkgfm.cmark import Options

OPTIONS: int = Options.CMARK_OPT_UNSAFE | Options.CMARK_OPT_FOOTNOTES

for page in Path("docs").glob("*.md"):
    html: str = github_flavored_markdown_to_html(page.read_text("utf-8"), OPTIONS)
    page.with_suffix(".html").write_text(html, "utf-8")
