"""Turn a PNG, a JPEG or a scanned PDF page into level, black-on-white text for OCR."""

import io
import warnings
from collections.abc import Iterator
from itertools import groupby, pairwise
from math import ceil, prod
from statistics import median

import pypdfium2
import pypdfium2.raw as pdfium
from PIL import Image, ImageChops, ImageFilter, ImageOps, ImageStat

from occadj import limits
from occadj.errors import InputError, LimitError

_FORMATS = ("PNG", "JPEG")
_SMALLEST_MEMO = (300, 150)
_WORKING_PIXELS = 16_000_000
_LONGEST_SIDE = 30_000
_PAPER_SAMPLES = 240
_FAINTEST_INK = 80
_SKEW_WIDTH = 700
_MOST_SKEW_DEGREES = 6
_STRIPS = 6
_WHITE = 255
_Resampling = Image.Resampling
# Pixels to a point, at which a page of a PDF is rendered.
_FINEST = 300 / 72
_COARSEST = 0.5


def is_icon(path: str) -> bool:
    """Whether a picture is too small to hold a memo, as the logos beside a saved web page are."""
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(path, formats=_FORMATS) as image:
            return max(image.size) < _SMALLEST_MEMO[0] or min(image.size) < _SMALLEST_MEMO[1]
    except (OSError, ValueError, Image.DecompressionBombError):
        return False


def decoded(data: bytes, name: str) -> Image.Image:
    """Decode a PNG or JPEG to greyscale. One that is too large is refused before it is unpacked."""
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(data), formats=_FORMATS)
            if image.width * image.height > limits.SCAN_PIXELS:
                raise _too_many_pixels(name)
            return _grey(ImageOps.exif_transpose(image) or image)
    except Image.DecompressionBombError:
        raise _too_many_pixels(name) from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise InputError(f"{name}: the image is damaged and cannot be opened. Save it again.") from None


def render_page(page: pypdfium2.PdfPage, name: str) -> Image.Image:
    """Render a PDF's page in greyscale, at the resolution of its largest image.

    Enlarging here would hide how small the letters really are.
    """
    images = list(page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE]))
    if sum(prod(image.get_px_size()) for image in images) > limits.SCAN_PIXELS:
        raise _too_many_pixels(name)
    largest = max(images, key=lambda image: prod(image.get_px_size()), default=None)
    scale = min(_resolution(largest) or _FINEST, (_WORKING_PIXELS / max(prod(page.get_size()), 1)) ** 0.5)
    picture: Image.Image = page.render(scale=scale, grayscale=True).to_pil().convert("L")
    return picture


def levelled(grey: Image.Image) -> Iterator[Image.Image]:
    """Yield the page black on white and deskewed: as it stands, on either side, then upside down."""
    ink = _ink(scaled(grey, 1))
    for quarter_turn in (0, 270, 90, 180):
        turned = ink.rotate(quarter_turn, expand=True)
        angle = _skew(scaled(turned, min(_SKEW_WIDTH / min(ink.size), 2 * _SKEW_WIDTH / max(ink.size), 1)))
        yield ImageOps.invert(turned.rotate(angle, _Resampling.BICUBIC, expand=True))


def scaled(image: Image.Image, factor: float) -> Image.Image:
    """Scale an image by `factor`, or by as near to it as memory and Tesseract allow."""
    factor = min(
        factor, _LONGEST_SIDE / max(image.size), (_WORKING_PIXELS / (image.width * image.height)) ** 0.5
    )
    width, height = (max(round(side * factor), 1) for side in image.size)
    return image.resize((width, height), _Resampling.LANCZOS)


def line_height(page: Image.Image) -> float | None:
    """Return the height in pixels of a typical line's letters. None for a page without lines."""
    if page.width < _STRIPS:
        return None
    ink = ImageOps.invert(page)
    heights: list[int] = []
    for strip in range(_STRIPS):
        rows = _rows(
            ink.crop((ink.width * strip // _STRIPS, 0, ink.width * (strip + 1) // _STRIPS, ink.height))
        )
        paper = sorted(rows)[len(rows) // 5]
        least = paper + max((max(rows) - paper) / 10, 3)
        runs = (len(list(run)) for inked, run in groupby(row > least for row in rows) if inked)
        heights += [height for height in runs if height > 3]
    return median(heights) if heights else None


def _too_many_pixels(name: str) -> LimitError:
    return LimitError(
        f"{name}: the image is past the limit of {limits.SCAN_PIXELS // 1_000_000} million pixels. "
        "Scan it at 300 dpi."
    )


def _grey(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # Sixteen bits would be clipped, not scaled.
        return image.convert("I").point(lambda shade: shade / 256).convert("L")
    if not image.has_transparency_data:
        return image.convert("L")
    grey, alpha = image.convert("RGBA").convert("LA").split()
    # Mostly opaque, it is a window with a shadow; mostly clear, it is bare ink that needs its opposite.
    is_light = ImageStat.Stat(grey, alpha).median[0] > _WHITE / 2
    is_bare_ink = ImageStat.Stat(alpha).median[0] < _WHITE / 2
    return Image.composite(grey, Image.new("L", grey.size, 0 if is_light == is_bare_ink else _WHITE), alpha)


def _ink(grey: Image.Image) -> Image.Image:
    """Return how far each pixel is from the paper around it. This undoes dark mode, tints and shadows."""
    # Single pixels, not averages, so that their median is the paper even where the text is dense.
    step = max((grey.width * grey.height) ** 0.5 / _PAPER_SAMPLES, 3)
    samples = grey.resize((ceil(grey.width / step), ceil(grey.height / step)), _Resampling.NEAREST)
    paper = samples.filter(ImageFilter.MedianFilter(15)).resize(grey.size, _Resampling.BILINEAR)
    ink = ImageChops.difference(grey, paper)
    shades = ImageStat.Stat(ink)
    # Most pixels are paper, so their median is its grain, which Tesseract would take long to read as specks.
    grain = 3 * shades.median[0]
    darkest = max(shades.extrema[0][1] - grain, _FAINTEST_INK)
    return ink.point(lambda shade: max(shade - grain, 0) * _WHITE // darkest)


def _skew(ink: Image.Image) -> float:
    """Return the angle at which rows of ink and of paper alternate most sharply."""

    def sharpness(angle: float) -> tuple[float, float]:
        rows = _rows(ink.rotate(angle, _Resampling.BILINEAR))
        steps = sorted(abs(above - below) for above, below in pairwise(rows))
        # The few largest steps are rules and the edges of windows.
        return sum(step * step for step in steps[:-8]), angle

    _, rough = max(map(sharpness, range(-_MOST_SKEW_DEGREES, _MOST_SKEW_DEGREES + 1)))
    best, angle = max(sharpness(rough + fifth / 5) for fifth in range(-3, 4))
    # Turning blurs, so it must be worth it.
    return angle if best > 1.1 * sharpness(0)[0] else 0


def _rows(ink: Image.Image) -> bytes:
    """Return the mean shade of each row of pixels."""
    return ink.resize((1, ink.height), _Resampling.BOX).tobytes()


def _resolution(image: pypdfium2.PdfImage | None) -> float | None:
    """Return an image's pixels to a point. None inside a form, where its size on the page is unknown."""
    if image is None or image.level:
        return None
    left, bottom, right, top = image.get_bounds()
    pixels: float = (prod(image.get_px_size()) / max((right - left) * (top - bottom), 1)) ** 0.5
    return max(pixels, _COARSEST)
