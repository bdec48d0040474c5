"""Renders each page in docs/ with cmark-gfm, and with no sanitizer after it to hide a fault."""

import re
from collections import Counter
from html import unescape
from pathlib import Path

from cmarkgfm import github_flavored_markdown_to_html
from cmarkgfm.cmark import Options

OPTIONS: int = Options.CMARK_OPT_UNSAFE | Options.CMARK_OPT_FOOTNOTES


def with_heading_ids(html: str) -> str:
    """GitHub adds these in a later step, which is no part of its parser."""
    seen: Counter[str] = Counter()

    def with_id(heading: re.Match[str]) -> str:
        text = unescape(re.sub("<[^>]*>", "", heading[2]))
        slug = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
        number = f"-{seen[slug]}" if seen[slug] else ""
        seen[slug] += 1
        return f'<{heading[1]} id="{slug}{number}">{heading[2]}</{heading[1]}>'

    return re.sub(r"<(h[1-6])>(.*?)</\1>", with_id, html, flags=re.DOTALL)


for page in Path("docs").glob("*.md"):
    html: str = github_flavored_markdown_to_html(page.read_text("utf-8"), OPTIONS)
    page.with_suffix(".html").write_text(with_heading_ids(html), "utf-8")
