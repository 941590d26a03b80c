"""The commands that run the site. They import it only when called, so that the others start quickly."""

import errno
import os
import signal
import sys
import threading

import click

from grader.cli.operations import backup, migrate, opened, restore, user


@click.command()
@click.option("--demo", is_flag=True, help="Serve a demo course that anybody may enter.")
@click.option("--host", default="127.0.0.1", show_default=True)
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
def serve(demo: bool, host: str, port: int) -> None:
    """Run the site."""
    from grader.course.accounts import users
    from grader.course.demo.demo_course import prepare, simulate
    from grader.storage.refusal import Refusal
    from grader.web import server
    from grader.web.accounts.views import set_up_code
    from grader.web.app import create_app

    with opened(demo=demo) as (settings, sessions):
        try:
            listener = server.listen(host, port)
        except OSError as error:
            raise Refusal(_cannot_listen(host, port, error)) from None
        address = f"http://{_for_a_browser(host)}:{listener.getsockname()[1]}"
        if settings.proxies and settings.site_url:
            address = settings.site_url  # only the proxy can reach the port
        with sessions.begin() as db:
            if demo:
                course_id = prepare(db).id
                way_in = "Choose “Enter as a student” or “Enter as an instructor”. Neither needs a password."
            elif not users.has_administrator(db):
                way_in = f"Create the administrator's account at {address}/setup?code={set_up_code(settings)}"
            else:
                way_in = "Press Ctrl+C to stop."
    app = create_app(settings)
    site = app.extensions["grader"]
    site.queue.keep_sweeping()
    if demo:
        threading.Thread(target=simulate, args=[site.sessions, course_id], daemon=True).start()
    _stop_cleanly()
    click.echo(f"Grader is running at {address}\n{way_in}")
    try:
        server.serve(app, listener)
    finally:
        site.close()


@click.command()
@click.option(
    "--concurrency", type=click.IntRange(1), help="How many processes mark. [default: one a core, up to 4]"
)
@click.option("--check", is_flag=True, help="Start nothing; exit 1 unless a worker on this host runs a task.")
def worker(concurrency: int | None, check: bool) -> None:
    """Run a Celery worker that marks submissions."""
    from grader.worker.broker import fault_here
    from grader.worker.pool import run_worker

    with opened(needs_broker=True, migrated=not check) as (settings, _):
        if check:
            if fault := fault_here(settings):
                sys.exit(fault)
            click.echo("A worker on this host ran a task, and reached the database.")
            return
        click.echo(f"A worker is starting on the queue “{settings.queue}”.")
    run_worker(settings, concurrency)


@click.command()
def sweep() -> None:
    """Keep sending stalled work to the workers, even while no web process is running."""
    from grader.worker.queue import open_queue

    with opened(needs_broker=True) as (settings, sessions):
        queue = open_queue(settings, sessions)
        _stop_cleanly()
        click.echo(f"Sweeping every {settings.sweep_seconds} s.")
        try:
            queue.sweep_until_closed()
        finally:
            queue.close()


def _cannot_listen(host: str, port: int, error: OSError) -> str:
    other = 8001 if port == 8000 else 8000
    way = f"make run PORT={other}" if "MAKELEVEL" in os.environ else f"--port {other}"
    if error.errno == errno.EADDRINUSE:
        cause = f"another program is using it. Try another port, with {way}"
    elif error.errno == errno.EACCES:
        cause = f"the system does not allow it. Try another port, with {way}"
    else:
        cause = f"{error.strerror}. Check that --host is an address of this machine."
    return f"Cannot listen on {host} port {port}: {cause}"


def _for_a_browser(host: str) -> str:
    if host in ("0.0.0.0", "::"):
        return "127.0.0.1"
    return f"[{host}]" if ":" in host else host


def _stop_cleanly() -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))


COMMANDS = [serve, worker, sweep, migrate, backup, restore, user]
