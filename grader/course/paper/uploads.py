"""Turning an uploaded file into one that is safe to keep and to show.

A file's kind is told from its bytes, never from its name. A picture is decoded and written again as a
new JPEG, so nothing but its pixels survives: no position, no camera, nothing hidden after its end.
A PDF is never opened here, and is kept as it came.
"""

from dataclasses import dataclass

from grader.storage.refusal import Refusal
from grader.storage.tables import FileKind

MEGA = 1_000_000
MAX_BYTES = 8 * MEGA
LONG_SIDE = 2400  # 200 dots an inch on A4, at which a pencilled subscript can still be read

_HEIC_BRANDS = (b"ftypheic", b"ftypheix", b"ftyphevc", b"ftypmif1", b"ftypmsf1")
_PDF_END_WITHIN = 4096


@dataclass(frozen=True)
class CleanFile:
    kind: FileKind
    content: bytes
    thumbnail: bytes | None = None


def cleaned(data: bytes) -> CleanFile:
    if not data:
        raise Refusal("That file is empty.")
    if len(data) > MAX_BYTES:
        raise Refusal(f"That file is too large: the limit is {MAX_BYTES // MEGA} MB.")
    if data.startswith(b"%PDF-"):
        return _pdf(data)
    if data[4:12] in _HEIC_BRANDS:
        raise Refusal(
            "That photograph is in the HEIC format, which cannot be shown here. Attach it from the "
            "phone's own browser, which converts it, or save it as a JPEG."
        )
    from grader.course.paper import pictures  # only now, since Pillow would hold 3 MB of every process

    return CleanFile(FileKind.JPEG, *pictures.rewritten(data, LONG_SIDE))


def _pdf(data: bytes) -> CleanFile:
    if b"%%EOF" not in data[-_PDF_END_WITHIN:]:
        raise Refusal("That PDF is cut short or damaged. Save it again, and attach the new file.")
    return CleanFile(FileKind.PDF, data)
