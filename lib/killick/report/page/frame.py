"""What the HTML pages share: their templates, their style, and a script that the browser checks by its digest."""

from base64 import b64encode
from collections.abc import Callable, Sequence
from hashlib import sha256
from importlib.resources import files
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined, Template
from markupsafe import Markup

from killick.core.wording import bases, counted
from killick.report.figures import palette
from killick.report.methods import flags
from killick.report.phrases import percent

# Under the 10 MB that mail servers commonly allow.
_MAX_BYTES = 9_500_000
# Rows in a table, so that a browser stays quick.
_MOST_ROWS = 20_000
# The class is set before the tables arrive, so that the browser never lays out their thousands of rows.
_SCRIPT_FRAME = """
"use strict";
document.documentElement.classList.add("scripted");
addEventListener("DOMContentLoaded", () => {
%s});
"""


def page_template(name: str) -> Template:
    loader = FunctionLoader(_resource)
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, loader=loader, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(bases=bases, counted=counted, percent=percent, flags=flags, number="{:,}".format)
    return environment.get_template(name)


def frame_parts(scripts: Sequence[str]) -> dict[str, Any]:
    """The values that head.html needs."""
    script = _SCRIPT_FRAME % "\n".join(map(_resource, scripts))
    return {
        "palette": palette,
        "style": Markup(_resource("report.css")),
        "script": Markup(script),
        "script_digest": Markup(b64encode(sha256(script.encode()).digest()).decode()),
    }


def fitted(render: Callable[[int], str]) -> bytes:
    """Render a page with as many rows as keep it small enough to mail."""
    most_rows = _MOST_ROWS
    while True:
        page = render(most_rows).encode(errors="replace")
        if len(page) <= _MAX_BYTES or not most_rows:
            return page
        most_rows = int(most_rows * min(0.7, _MAX_BYTES / len(page)))


def _resource(name: str) -> str:
    return files("killick.report.page.assets").joinpath(name).read_text(encoding="utf-8")
