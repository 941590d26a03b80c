"""Finds the templates and scripts that each part of the site keeps in its own package.

The template `work/show.html` is web/work/templates/show.html, and /static/work/editor.js is
web/work/static/editor.js. A name with no folder is one that all parts share, in web/templates or web/static.
"""

from pathlib import Path

from flask import Response, send_from_directory
from jinja2 import BaseLoader, ChoiceLoader, FileSystemLoader, PrefixLoader

_WEB = Path(__file__).parents[1]
_STATIC = {folder.parent.name: folder for folder in _WEB.glob("*/static")}
# Python would ask the system, and Windows' registry often calls a script plain text, which no browser runs.
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def template_loader() -> BaseLoader:
    own = {folder.parent.name: FileSystemLoader(folder) for folder in _WEB.glob("*/templates")}
    return ChoiceLoader([PrefixLoader(own), FileSystemLoader(_WEB / "templates")])


def send_static(name: str) -> Response:
    part, _, rest = name.partition("/")
    folder, file = (_STATIC[part], rest) if part in _STATIC else (_WEB / "static", name)
    return send_from_directory(folder, file, mimetype=_MEDIA_TYPES.get(Path(name).suffix))
