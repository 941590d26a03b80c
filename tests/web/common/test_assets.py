"""Scripts, styles and pictures."""

import mimetypes
from pathlib import Path

import grader.web

TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def test_each_has_its_own_type_whatever_the_system_calls_it(app, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_: ("text/plain", None))
    web = Path(grader.web.__file__).parent
    files = [file.relative_to(web) for file in web.glob("**/static/**/*") if file.is_file()]
    assert {file.suffix for file in files} == set(TYPES)
    for file in files:
        address = "/".join(part for part in file.parts if part != "static")
        with app.test_client().get(f"/static/{address}") as response:
            assert (response.status_code, response.mimetype) == (200, TYPES[file.suffix]), file
