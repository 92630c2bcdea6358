"""A user's picture, checked whole, and in a form that every format shows alike."""

from __future__ import annotations

import io
import warnings
from base64 import b64encode
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Literal

from fdsl.base import limits

ENDINGS = (".png", ".jpg", ".jpeg", ".svg")
POINTS_A_PIXEL = 0.75
_LONGEST_SIDE = 3000  # In pixels: over 300 to the inch on an A4 page.
_ORIENTATION, _ON_ITS_SIDE = 0x0112, (5, 6, 7, 8)
_SCREEN_DPI = 96


class Unusable(Exception):
    """Its one argument is the variant of `picture-left-out` that says why."""


@dataclass(frozen=True, eq=False)
class Image:
    """`width` and `height` are its natural size, in points."""

    kind: Literal["png", "jpeg", "svg+xml"]
    width: float
    height: float
    source: bytes = field(repr=False)

    @property
    def is_svg(self) -> bool:
        return self.kind == "svg+xml"

    @cached_property
    def content(self) -> bytes:
        """Pixels are saved anew: upright, in RGB, and without a camera's record of the place."""
        if self.is_svg:
            return self.source
        import PIL.Image
        from PIL.ImageOps import exif_transpose

        pixels = exif_transpose(PIL.Image.open(io.BytesIO(self.source)))
        profile = pixels.info.get("icc_profile") if pixels.mode in ("RGB", "RGBA") else None
        if pixels.mode.startswith("I"):  # Sixteen bits of grey would be clipped, not scaled.
            pixels = pixels.point(lambda grey: grey / 256)
        pixels = pixels.convert("RGBA" if pixels.has_transparency_data else "RGB")
        pixels.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
        pixels.info.clear()
        pixels.save(saved := io.BytesIO(), self.kind, quality=92, icc_profile=profile)
        return saved.getvalue()

    @property
    def data_address(self) -> str:
        return f"data:image/{self.kind};base64,{b64encode(self.content).decode()}"


@lru_cache(maxsize=32)  # An editor compiles the model again at each keystroke.
def read_bitmap(content: bytes) -> Image:
    import PIL.Image

    try:
        with warnings.catch_warnings(action="ignore"):
            pixels = PIL.Image.open(io.BytesIO(content), formats=("PNG", "JPEG"))
            if pixels.width * pixels.height > limits.PICTURE_PIXELS:
                raise PIL.Image.DecompressionBombError
            pixels.load()
            is_turned = pixels.getexif().get(_ORIENTATION) in _ON_ITS_SIDE
            dpi = max(_SCREEN_DPI, min(float(pixels.info.get("dpi", (0,))[0]), 1200))
    except PIL.Image.DecompressionBombError:
        raise Unusable("large") from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise Unusable("damaged") from None
    width, height = (side * 72 / dpi for side in pixels.size[:: -1 if is_turned else 1])
    return Image("png" if pixels.format == "PNG" else "jpeg", width, height, content)
