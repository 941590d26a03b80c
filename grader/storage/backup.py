"""A backup that either database can be restored from.

The file is gzipped JSON, one value a line: a header that names the schema's revision, then for
each table an object that names its columns, followed by one array for each row. Times are
written as in ISO 8601, and binary values in Base64.
"""

import base64
import gzip
import json
import os
import zlib
from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import groupby, islice
from pathlib import Path
from typing import IO, Any

from sqlalchemy import JSON, Column, Connection, DateTime, Engine, LargeBinary, MetaData, Table, func, select

from grader.storage import database
from grader.storage.refusal import Refusal
from grader.storage.tables import SigningKey

_FORMAT = "grader-backup-1"
_VERSIONS = "alembic_version"
_GZIP = 16 + zlib.MAX_WBITS  # asks zlib for gzip's header and checksum
_BATCH = 500
_BATCH_OF_FILES = 5  # each may be megabytes long
# A site that nobody has set up makes a key for whoever asks for /lti/jwks. No LMS can be relying on it yet.
_MADE_UNASKED = (SigningKey.__tablename__,)


def write_backup(engine: Engine, path: Path) -> int:
    """From one snapshot. Returns the number of rows. The file appears whole or not at all."""
    if path.exists():
        raise Refusal(f"{path} already exists. Choose a new name.")
    draft = path.with_name(f"{path.name}.partial")
    try:
        # Only its owner may read it: it holds every grade and password hash.
        with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as raw:
            count = write_stream(engine, raw)
            os.fsync(raw.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return count


def write_stream(engine: Engine, stream: IO[bytes]) -> int:
    """If it fails midway, what was written lacks gzip's ending, and so cannot be restored as if whole."""
    count = 0
    with engine.connect() as connection:
        if engine.dialect.name == "sqlite":
            connection.exec_driver_sql("BEGIN")
        else:
            connection.execution_options(isolation_level="REPEATABLE READ")
        schema = _reflected(connection)
        if _VERSIONS not in schema.tables:
            raise Refusal("This database holds no site. Check GRADER_DATABASE_URL or GRADER_DATA_DIR.")
        # Not gzip.open, which writes the ending even when it is closed by an error.
        packer = zlib.compressobj(level=4, wbits=_GZIP)
        for line in _lines(connection, schema):
            stream.write(packer.compress(json.dumps(line, default=_as_text).encode("ascii") + b"\n"))
            count += isinstance(line, list)
    stream.write(packer.flush())
    stream.flush()
    return count


def restore_backup(engine: Engine, path: Path) -> int:
    with path.open("rb") as stream:
        return restore_stream(engine, stream, str(path))


def restore_stream(engine: Engine, stream: IO[bytes], name: str) -> int:
    """All or nothing. The rows go into the tables of their own revision, which are then migrated."""
    try:
        with (
            gzip.open(stream, "rt", encoding="ascii") as file,
            database.changing_schema(engine) as connection,
        ):
            lines = map(json.loads, file)
            header = next(lines)
            if header["format"] != _FORMAT:
                raise ValueError(header["format"])
            _clear(connection)
            database.upgrade(connection, header["revision"])
            count = _load(connection, _reflected(connection), lines)
            database.upgrade(connection)
    except (
        gzip.BadGzipFile,
        EOFError,
        zlib.error,
        ValueError,
        LookupError,
        TypeError,
        StopIteration,
    ) as error:
        raise Refusal(f"{name} is not a Grader backup, or is damaged. Nothing was restored.") from error
    return count


def _reflected(connection: Connection) -> MetaData:
    """The tables as they are, which may be older than this version's models."""
    schema = MetaData()
    schema.reflect(connection)
    return schema


def _data_tables(schema: MetaData) -> list[Table]:
    return [table for table in schema.sorted_tables if table.name != _VERSIONS]


def _lines(connection: Connection, schema: MetaData) -> Iterator[Any]:
    yield {"format": _FORMAT, "revision": connection.scalar(select(schema.tables[_VERSIONS]))}
    for table in _data_tables(schema):
        yield {"table": table.name, "columns": table.columns.keys()}
        rows = select(table).order_by(*table.primary_key).execution_options(yield_per=_batch_size(table))
        yield from map(list, connection.execute(rows))


def _batch_size(table: Table) -> int:
    has_files = any(isinstance(column.type, LargeBinary) for column in table.columns)
    return _BATCH_OF_FILES if has_files else _BATCH


def _as_text(value: datetime | bytes) -> str:
    if isinstance(value, bytes):
        return base64.b64encode(value).decode("ascii")
    # SQLite holds UTC without saying so.
    return (value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)).isoformat()


def _from_text(value: Any, column: Column[Any]) -> Any:
    if value is not None and isinstance(column.type, DateTime):
        return datetime.fromisoformat(value)
    if value is not None and isinstance(column.type, LargeBinary):
        return base64.b64decode(value, validate=True)
    return value


def _clear(connection: Connection) -> None:
    schema = _reflected(connection)
    foreign = schema.tables and _VERSIONS not in schema.tables
    kept = [table for table in _data_tables(schema) if table.name not in _MADE_UNASKED]
    if foreign or any(connection.execute(select(table).limit(1)).first() for table in kept):
        raise Refusal("This database is not empty. Restore into a new one, so that nothing is overwritten.")
    schema.drop_all(connection)


def _load(connection: Connection, schema: MetaData, lines: Iterator[Any]) -> int:
    count = 0
    heading: dict[str, Any] = {}
    for is_row, run in groupby(lines, key=lambda line: isinstance(line, list)):
        if is_row:
            count += _fill(connection, schema.tables[heading["table"]], heading["columns"], run)
        else:
            *_, heading = run
    return count


def _fill(connection: Connection, table: Table, names: list[str], rows: Iterator[list[Any]]) -> int:
    for column in table.columns:
        if isinstance(column.type, JSON):
            column.type.none_as_null = True
    encoded = [table.columns[name] for name in names]
    encoded = [column for column in encoded if isinstance(column.type, DateTime | LargeBinary)]
    count = 0
    while batch := [dict(zip(names, row, strict=True)) for row in islice(rows, _batch_size(table))]:
        for row in batch:
            row.update({column.name: _from_text(row[column.name], column) for column in encoded})
        connection.execute(table.insert(), batch)
        count += len(batch)
    if connection.dialect.name == "postgresql" and "id" in table.columns:
        # Rows that bring their own ids do not move the sequence.
        sequence = func.pg_get_serial_sequence(table.name, "id")
        connection.execute(select(func.setval(sequence, func.max(table.columns.id))))
    return count
