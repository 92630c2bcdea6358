"""A note's picture as SVG that typst can set."""

from __future__ import annotations

from xml.etree import ElementTree

from fdsl.base.images import Image
from fdsl.base.safe_svg import SVG
from fdsl.report.drawing import fonts


def as_svg(image: Image) -> str:
    if not image.is_svg:
        size = f'width="{image.width:f}" height="{image.height:f}"'
        inside = f'<image {size} preserveAspectRatio="none" href="{image.data_address}"/>'
        return f'<svg xmlns="{SVG[1:-1]}" {size}>{inside}</svg>'
    root = ElementTree.fromstring(image.content)
    for text in root.iter(f"{SVG}text"):
        # typst drops the text of a font that is not installed, so each gets fonts that are.
        families = fonts.families_for(set(" ".join("".join(text.itertext()).split())))
        named = ",".join(f"'{each}'" for each in families)
        for part in text.iter():
            part.set(
                "style", f"{part.get('style', '').rstrip('; ')};font-family:{named}".lstrip(";")
            )
    # Its tags get a prefix, so `fonts.with_fonts_named` leaves them alone.
    return ElementTree.tostring(root, "unicode")
