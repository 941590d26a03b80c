"""Decoding an uploaded picture, and writing it again as a new JPEG."""

import io
import threading

from PIL import Image, ImageOps, UnidentifiedImageError

from grader.storage.refusal import Refusal

_MILLION = 1_000_000
# A phone's "50 megapixels" are a few more. Other formats cannot be shrunk while they are decoded.
MAX_JPEG_PIXELS = 52 * _MILLION
MAX_OTHER_PIXELS = 20 * _MILLION

_THUMBNAIL_SIDE = 240
_QUALITY = 80
_FORMATS = ("JPEG", "PNG", "WEBP")
# A progressive JPEG has about ten scans. Each costs a pass over the picture, and can be a few bytes long.
_MAX_SCANS, _SCAN_MARKER = 100, b"\xff\xda"

# A decoded picture can take a few hundred megabytes, so a process holds one at a time.
_decoding = threading.Lock()


def rewritten(data: bytes, long_side: int) -> tuple[bytes, bytes]:
    """The picture, at most `long_side` pixels long, and its thumbnail."""
    with _decoding:
        page = _decoded(data, long_side)
    content = _jpeg(page)
    page.thumbnail((_THUMBNAIL_SIDE, _THUMBNAIL_SIDE))
    return content, _jpeg(page)


def _decoded(data: bytes, long_side: int) -> Image.Image:
    """Upright, on white, and no larger than is kept."""
    try:
        with Image.open(io.BytesIO(data), formats=_FORMATS) as picture:
            _check_cost(picture, data)
            shrink = max(1, max(picture.size) // long_side)
            picture.draft(None, (max(1, picture.width // shrink), max(1, picture.height // shrink)))
            page = _on_white(ImageOps.exif_transpose(picture))
    except Refusal:
        raise
    except UnidentifiedImageError:
        raise Refusal("That file is not a JPEG, PNG or WebP picture, or a PDF.") from None
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise _too_many_pixels() from None
    except Exception as error:  # Pillow's decoders raise errors of many kinds on a damaged file
        raise Refusal("That picture is cut short or damaged. Take it again.") from error
    page.thumbnail((long_side, long_side))
    return page


def _check_cost(picture: Image.Image, data: bytes) -> None:
    """From the header alone, since a small file can unpack to a huge picture."""
    is_jpeg = picture.format in ("JPEG", "MPO")
    if picture.width * picture.height > (MAX_JPEG_PIXELS if is_jpeg else MAX_OTHER_PIXELS):
        raise _too_many_pixels()
    if picture.info.get("progressive") and data.count(_SCAN_MARKER) > _MAX_SCANS:
        raise Refusal("That picture would take too long to unpack. Save it again as an ordinary JPEG.")


def _too_many_pixels() -> Refusal:
    return Refusal(
        f"That picture has too many pixels: the limit is {MAX_JPEG_PIXELS // _MILLION} million for a JPEG, "
        f"and {MAX_OTHER_PIXELS // _MILLION} million for a PNG or WebP."
    )


def _on_white(picture: Image.Image) -> Image.Image:
    """A new image, with none of the old one's metadata. Ink on a clear ground must not turn all black."""
    if picture.mode == "I;16":  # a scanner's 16-bit grey, which a plain conversion would turn all white
        picture = picture.point(lambda level: level / 256).convert("L")
    page = Image.new("RGB", picture.size, "white")
    if picture.has_transparency_data:
        picture = picture.convert("RGBA")
        page.paste(picture, mask=picture)
    else:
        page.paste(picture)
    return page


def _jpeg(page: Image.Image) -> bytes:
    written = io.BytesIO()
    page.save(written, "JPEG", quality=_QUALITY, optimize=True)
    return written.getvalue()
