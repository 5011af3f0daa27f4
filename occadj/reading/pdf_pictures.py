"""The picture of a PDF's page, drawn no finer than the scan in it."""

from math import prod

import pypdfium2
import pypdfium2.raw as pdfium
from PIL import Image

from occadj import limits
from occadj.reading.images import WORKING_PIXELS, too_many_pixels

_FINEST = 300 / 72
_COARSEST = 0.5


def picture_of(page: pypdfium2.PdfPage, name: str) -> Image.Image:
    """Enlarging here would hide how small the letters really are."""
    images = list(page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE]))
    if sum(prod(image.get_px_size()) for image in images) > limits.SCAN_PIXELS:
        raise too_many_pixels(name)
    largest = max(images, key=lambda image: prod(image.get_px_size()), default=None)
    scale = min(_resolution(largest) or _FINEST, (WORKING_PIXELS / max(prod(page.get_size()), 1)) ** 0.5)
    picture: Image.Image = page.render(scale=scale, grayscale=True).to_pil().convert("L")
    return picture


def _resolution(image: pypdfium2.PdfImage | None) -> float | None:
    """Pixels to a point. Inside a form the image's size on the page is not known."""
    if image is None or image.level:
        return None
    left, bottom, right, top = image.get_bounds()
    pixels: float = (prod(image.get_px_size()) / max((right - left) * (top - bottom), 1)) ** 0.5
    return max(pixels, _COARSEST)
