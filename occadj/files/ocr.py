"""Read the image of a page with Tesseract, in two passes that tend to make different errors."""

import os
import sys
import time
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PIL import Image, ImageFilter

from occadj import limits
from occadj.errors import InputError, LimitError
from occadj.files import images

if TYPE_CHECKING:
    from tesserocr import PyTessBaseAPI

NEEDS_EXTRA = (
    "Reading scans needs the extra occadj[ocr]: in the folder that you installed occadj from, run "
    """`pip install ".[ocr]"`. Or use OCC's own PDF."""
)
_LINE_HEIGHT = 24
_LEGIBLE_CONFIDENCE = 55
# In pixels. Below this, both passes make the same errors.
_LEAST_LINE_HEIGHT = 7.5
# A page's fault becomes part of the stored text of its scan.
_TOO_SMALL = "has letters too small to trust"
# Tesseract stops by itself before the limit at which its process would be stopped.
_PAGE_SECONDS = limits.PDF_SECONDS - 2


class OcrPasses(NamedTuple):
    """A page's text from each of the two passes, and what is wrong with the page, if anything."""

    first: str
    second: str
    fault: str | None = None


def installed() -> bool:
    """Whether Tesseract and its English model are there."""
    return find_spec("tesserocr") is not None and _model_folder() is not None


def read_page(grey: Image.Image, name: str) -> OcrPasses:
    """Run both passes on a page, in the first orientation in which it is legible."""
    deadline = time.monotonic() + _PAGE_SECONDS
    blank = True
    for page in images.levelled(grey):
        if height := images.line_height(page):
            blank = False
            first, confidence = _recognised(images.scaled(page, _LINE_HEIGHT / height), name, deadline)
            if confidence >= _LEGIBLE_CONFIDENCE:
                second, _ = _recognised(_reshaped(page, height), name, deadline)
                return OcrPasses(first, second, _TOO_SMALL if height < _LEAST_LINE_HEIGHT else None)
        elif blank:
            break
    return OcrPasses("", "", None if blank else "cannot be made out")


def _model_folder() -> Path | None:
    """Find where pip put the model: a virtual environment, the user's own folder, or the system's."""
    import site

    folders = (Path(prefix, "share", "tessdata") for prefix in (sys.prefix, site.getuserbase(), "/usr/local"))
    return next((folder for folder in folders if (folder / "eng.traineddata").is_file()), None)


@cache
def _engine() -> "PyTessBaseAPI":
    from tesserocr import PSM, PyTessBaseAPI

    # As one block, a label stays on the line of its value.
    engine = PyTessBaseAPI(path=str(_model_folder()), psm=PSM.SINGLE_BLOCK)
    engine.SetVariable("debug_file", os.devnull)
    engine.SetVariable("tessedit_do_invert", "0")
    return engine


def _reshaped(page: Image.Image, height: float) -> Image.Image:
    """Make a page narrower and sharper for the second pass.

    Another size alone would not do: Tesseract scales each line to one height.
    """
    larger = images.scaled(page, 1.25 * _LINE_HEIGHT / height)
    narrower = larger.resize((max(larger.width * 85 // 100, 1), larger.height), Image.Resampling.LANCZOS)
    return narrower.filter(ImageFilter.UnsharpMask(3, 100, 0))


def _recognised(page: Image.Image, name: str, deadline: float) -> tuple[str, int]:
    """Return a page's text, and Tesseract's confidence in it out of 100."""
    try:
        engine = _engine()
    except (ImportError, RuntimeError) as error:
        raise InputError(f"{name}: the OCR library does not start ({error}). {NEEDS_EXTRA}") from None
    engine.SetImageBytes(
        page.tobytes(), page.width, page.height, bytes_per_pixel=1, bytes_per_line=page.width
    )
    engine.SetSourceResolution(300)
    milliseconds = int((deadline - time.monotonic()) * 1000)
    if milliseconds < 1 or not engine.Recognize(milliseconds):
        raise LimitError(
            f"{name}: reading a page took more than the limit of {_PAGE_SECONDS} seconds. "
            "Give a cleaner scan, cropped to the memo."
        )
    return engine.GetUTF8Text(), engine.MeanTextConf()
