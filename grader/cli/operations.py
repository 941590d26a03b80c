"""The commands that look after a site's data."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from sqlalchemy.orm import Session, sessionmaker

    from grader.storage.settings import Settings
    from grader.storage.tables import User


_STREAM = "-"
_FILE = click.argument("file", type=click.Path(dir_okay=False, readable=False, allow_dash=True))


class _Unusable(click.ClickException):
    exit_code = 2


@contextmanager
def opened(
    *, demo: bool = False, needs_broker: bool = False, migrated: bool = True
) -> Iterator[tuple["Settings", "sessionmaker[Session]"]]:
    """The settings and the database. A fault in either becomes one plain message."""
    from sqlalchemy.exc import DBAPIError

    from grader.storage import database, logs
    from grader.storage.refusal import Refusal
    from grader.storage.settings import Settings

    try:
        settings = Settings.from_environment(demo=demo)
        if needs_broker and not settings.broker_url:
            raise Refusal("Set GRADER_BROKER_URL. Without it, grader serve marks in its own process.")
        logs.configure(settings)
        engine = database.connect(settings.database_url)
        try:
            if migrated:
                database.migrate(engine)
            yield settings, database.sessions(engine)
        finally:
            engine.dispose()
    except Refusal as refusal:
        raise _Unusable(str(refusal)) from None
    except DBAPIError as error:
        raise _Unusable(f"The database cannot be used: {str(error.orig).splitlines()[0]}") from None
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        raise _Unusable(f"{where}{error.strerror or error}.") from None


@click.command()
def migrate() -> None:
    """Bring the database's tables up to date."""
    with opened():
        click.echo("The database is up to date.")


@click.command()
@_FILE
def backup(file: str) -> None:
    """Write the whole database to a new FILE (- for standard output). The site may keep running."""
    from grader.storage.backup import write_backup, write_stream

    if file == _STREAM and sys.stdout.isatty():
        raise _Unusable("A backup cannot go to a terminal. Add > FILE, and give Docker Compose -T.")
    with opened(migrated=False) as (_, sessions):
        engine = sessions.kw["bind"]
        if file == _STREAM:
            click.echo(f"Wrote {write_stream(engine, sys.stdout.buffer):,} rows.", err=True)
        else:
            click.echo(f"Wrote {write_backup(engine, Path(file)):,} rows to {file}.")


@click.command()
@_FILE
def restore(file: str) -> None:
    """Fill an empty database, of either kind, from a backup FILE (- for standard input)."""
    from grader.storage.backup import restore_backup, restore_stream

    if file == _STREAM and sys.stdin.isatty():
        raise _Unusable("A backup cannot come from a terminal. Add < FILE, and give Docker Compose -T.")
    if Path(file).exists() and not os.access(file, os.R_OK):
        raise _Unusable(
            f"{file} may not be read by this user. "
            "In a container, pass it in from outside with: grader restore - < FILE"
        )
    with opened(migrated=False) as (_, sessions):
        engine = sessions.kw["bind"]
        if file == _STREAM:
            click.echo(f"Restored {restore_stream(engine, sys.stdin.buffer, 'The input'):,} rows.")
        else:
            click.echo(f"Restored {restore_backup(engine, Path(file)):,} rows from {file}.")


@click.group()
def user() -> None:
    """Look after one account, named as at sign-in."""


@contextmanager
def _account(username: str) -> Iterator[tuple["Session", "User"]]:
    from grader.course.accounts.users import find_user

    with opened() as (_, sessions), sessions.begin() as db:
        found = find_user(db, username)
        if found is None:
            raise _Unusable(f"There is no account for {username}.")
        yield db, found


@user.command()
@click.argument("username")
def link(username: str) -> None:
    """Print the path of a one-time link for choosing a new password."""
    from grader.course.accounts.links import issue_link

    with _account(username) as (db, account):
        token = issue_link(db, account, None)
    click.echo(f"/link/{token}")


@user.command()
@click.argument("username")
def export(username: str) -> None:
    """Print everything stored about the account, as JSON."""
    from grader.course.people import personal_data

    with _account(username) as (db, account):
        click.echo(json.dumps(personal_data.export(db, account), indent=2, ensure_ascii=False).encode())


@user.command()
@click.argument("username")
@click.confirmation_option(prompt="Erase this account, with all its work and grades, for good?")
def erase(username: str) -> None:
    """Erase the account, with its work and grades in every course."""
    from grader.course.people import personal_data

    with _account(username) as (db, account):
        personal_data.erase(db, account)
    click.echo(f"Erased {username}.")
