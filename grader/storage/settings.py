"""Settings, read from GRADER_* environment variables."""

import os
import re
import secrets
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self
from urllib.parse import urlsplit

from sqlalchemy import URL

from grader.storage.mail_server import MailServer
from grader.storage.refusal import Refusal


@dataclass(frozen=True)
class Settings:
    database_url: str = field(repr=False)
    secret_key: str = field(repr=False)
    broker_url: str | None = field(default=None, repr=False)
    queue: str = "grader"
    demo: bool = False
    # How many proxies stand in front of the site. With none, X-Forwarded-* headers are ignored.
    proxies: int = 0
    sweep_seconds: int = 10
    log_level: str = "warning"
    # Such as "https://grader.example.edu". Links in mail begin with it, since a request's host can be forged.
    site_url: str = ""
    mail: MailServer | None = None

    @classmethod
    def from_environment(cls, environ: Mapping[str, str] = os.environ, *, demo: bool = False) -> Self:
        """The data folder is made only if the database or the secret key has to live in it."""
        folder = Path(environ.get("GRADER_DATA_DIR") or "grader-data").expanduser().resolve()
        broker_url = environ.get("GRADER_BROKER_URL") or None
        # The demo keeps out of the real site's file, unless a worker has to find the same one.
        file = "demo.sqlite3" if demo and not broker_url else "grader.sqlite3"
        log_level = (environ.get("GRADER_LOG_LEVEL") or cls.log_level).lower()
        if log_level not in ("info", "warning", "error"):
            raise Refusal("GRADER_LOG_LEVEL must be info, warning or error.")
        if broker_url and not broker_url.startswith(("redis://", "rediss://", "redis+socket://")):
            raise Refusal("GRADER_BROKER_URL must be a Redis address, such as redis://localhost:6379/0.")
        site_url = _site_url(environ)
        # Anybody may enter the demo as an instructor, and could then have the site mail strangers.
        mail = None if demo else _mail_server(environ, site_url)
        return cls(
            database_url=environ.get("GRADER_DATABASE_URL") or _sqlite_url(folder, file),
            secret_key=environ.get("GRADER_SECRET_KEY") or _stored_key(folder),
            broker_url=broker_url,
            queue=environ.get("GRADER_QUEUE") or "grader",
            demo=demo,
            proxies=_whole_number(environ, "GRADER_PROXIES", cls.proxies, least=0),
            sweep_seconds=_whole_number(environ, "GRADER_SWEEP_SECONDS", cls.sweep_seconds, least=1),
            log_level=log_level,
            site_url=site_url,
            mail=mail,
        )


def _site_url(environ: Mapping[str, str]) -> str:
    typed = environ.get("GRADER_SITE_URL", "").strip().rstrip("/")
    if typed and not re.fullmatch(r"https?://([\w.-]+|\[::1\])(:\d{1,5})?", typed, re.ASCII):
        raise Refusal(
            "GRADER_SITE_URL must be the site's address with no path, such as https://grader.example.edu."
        )
    return typed


def _mail_server(environ: Mapping[str, str], site_url: str) -> MailServer | None:
    url = environ.get("GRADER_SMTP_URL", "").strip()
    if url and not site_url:
        raise Refusal(
            "Set GRADER_SITE_URL too, such as https://grader.example.edu. Links in mail begin with it."
        )
    return MailServer.from_url(url, urlsplit(site_url).hostname or "") if url else None


def _whole_number(environ: Mapping[str, str], name: str, default: int, least: int) -> int:
    typed = environ.get(name, "").strip() or str(default)
    if not typed.isdecimal() or int(typed) < least:
        raise Refusal(f"{name} must be a whole number, {least} or more.")
    return int(typed)


def _sqlite_url(folder: Path, file: str) -> str:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return URL.create("sqlite", database=str(folder / file)).render_as_string()


def _stored_key(folder: Path) -> str:
    path = folder / "secret-key"
    if not path.exists():
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        _write_new_key(path)
    return path.read_text("utf-8").strip()


def _write_new_key(path: Path) -> None:
    """Linked into place whole, so that processes starting together all read the same key."""
    # Closed first, because Windows lets no other process read a temporary file that is still open.
    with tempfile.NamedTemporaryFile("w", encoding="ascii", dir=path.parent, delete=False) as file:
        file.write(secrets.token_hex(32))
    draft = Path(file.name)
    try:
        os.link(draft, path)
    except OSError:
        if not path.exists():  # a disk that has no links, such as a memory stick
            draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
