"""The one style of plot, and its way into a page as inline SVG.

Text stays text, so that the browser draws it in a font that has the user's script. Matplotlib
cannot measure such text, so the layout is fixed and the legend stands to the right of the axes.
Series differ by dash and marker as well as by colour, for printing in black and white.
"""

from __future__ import annotations

import hashlib
import html
import io
import math
import re
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from fdsl.base.plain import NOT_IN_XML, width

INK = "#1f2933"
BLUE = "#1d5fa8"
RED = "#b3401e"
GREY = "#6b7580"
SHADE = "#d6e4f3"

# Inches.
_WIDTH, _PANEL_HEIGHT = 7.6, 2.9
_LEFT, _RIGHT, _ABOVE, _BELOW = 0.8, 2.35, 0.15, 0.55
_LEGEND_COLUMNS = 30

_FONTS = (
    "system-ui, 'Segoe UI', 'Noto Sans', 'PingFang SC', 'Microsoft YaHei', 'Noto Sans CJK SC', "
    "sans-serif"
)
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "fdsl",
    "text.parse_math": False,
    "text.color": INK,
    "font.family": "DejaVu Sans",
    "font.size": 9,
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e9ed",
    "grid.linewidth": 0.6,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "lines.linewidth": 1.5,
    "lines.markersize": 5,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "legend.labelspacing": 0.7,
}
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_TAG = re.compile(r"<[^>]*>")
_REFERENCE = re.compile(r'(href="#|url\(#)([^")]+)')


def svg(*panels: Callable[[Axes], None], key: str, title: str) -> str:
    """An `<svg>` element with one panel for each function, which draws on the axes it is given.

    Whatever is drawn with a `label` gets a legend entry. `key` must differ between the plots of
    one page, and keeps their ids apart. `title` is what a screen reader says.
    """
    # Starting from the defaults keeps the user's own matplotlibrc out of the report.
    settings: Any = {**matplotlib.rcParamsDefault, **_STYLE}
    del settings["backend"]
    with matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        figure = Figure(figsize=(_WIDTH, _PANEL_HEIGHT * len(panels)))
        for index, draw in enumerate(panels):
            axes = _add_panel(figure, index, len(panels))
            draw(axes)
            _finish(axes)
        output = io.StringIO()
        FigureCanvasSVG(figure).print_svg(output, metadata={"Date": None})  # type: ignore[no-untyped-call]
    return _inline(output.getvalue(), key, title)


def _add_panel(figure: Figure, index: int, count: int) -> Axes:
    height = _PANEL_HEIGHT * count
    bottom = height - (index + 1) * _PANEL_HEIGHT + _BELOW
    wide, tall = _WIDTH - _LEFT - _RIGHT, _PANEL_HEIGHT - _ABOVE - _BELOW
    axes = figure.add_axes((_LEFT / _WIDTH, bottom / height, wide / _WIDTH, tall / height))
    # Left to itself, matplotlib measures every tick again to place these, which doubles the time.
    axes.xaxis.set_label_coords(0.5, -0.3 / tall)
    axes.yaxis.set_label_coords(-0.58 / wide, 0.5)
    axes.set_title("", y=1)
    return axes


def _finish(axes: Axes) -> None:
    _mark_decades(axes.xaxis)
    _mark_decades(axes.yaxis)
    handles, labels = axes.get_legend_handles_labels()
    texts: list[Text] = [axes.xaxis.label, axes.yaxis.label, *axes.texts]
    if handles:
        wrapped = [_wrapped(label) for label in labels]
        legend = axes.legend(handles, wrapped, loc="upper left", bbox_to_anchor=(1.01, 1.03))
        texts += legend.get_texts()
    for text in texts:
        text.set_text(NOT_IN_XML.sub(" ", text.get_text()))


def _mark_decades(axis: Axis) -> None:
    """Label a logarithmic axis in plain text, as matplotlib's own labels need mathtext."""
    if axis.get_scale() != "log":
        return
    low, high = sorted(axis.get_view_interval())
    decades = math.log10(high) - math.log10(low)
    if decades < 1:
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    else:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if decades < 2.5 else (1,), numticks=8))
    axis.set_minor_locator(NullLocator())
    plain = low >= 1e-4 and high <= 1e6
    axis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:g}" if plain else _power_of_ten(x)))


def _power_of_ten(value: float) -> str:
    if not 0 < value < math.inf:
        return ""
    mantissa, exponent = f"{value:.5e}".split("e")
    factor, power = f"{float(mantissa):g}", str(int(exponent)).translate(_SUPERSCRIPT)
    if power == "⁰":
        return factor
    return f"10{power}" if factor == "1" else f"{factor}×10{power}"


def _wrapped(label: str, most_lines: int = 3) -> str:
    """Break a legend entry at spaces, or anywhere in Chinese, to fit beside the axes."""
    lines = [""]
    for word in re.findall(rf"[!-\u2e7f]{{1,{_LEGEND_COLUMNS}}}|.", label):
        if width(lines[-1] + word) > _LEGEND_COLUMNS and not word.isspace():
            lines.append("")
        lines[-1] += word
    shown = "\n".join(line.strip() for line in lines[:most_lines])
    return shown if len(lines) <= most_lines else f"{shown}…"


def _inline(document: str, key: str, title: str) -> str:
    """Drop what would act on the page around the plot, and make its ids its own."""
    view_box = re.findall(r'viewBox="[^"]*"', document)[0]
    body = document[document.index('<g id="figure_1">') :]
    prefix = f"plot-{hashlib.sha256(ascii(key).encode()).hexdigest()[:8]}-"
    used = {name for tag in _TAG.findall(body) for _, name in _REFERENCE.findall(tag)}

    def rewritten(match: re.Match[str]) -> str:
        tag = re.sub(
            r' id="([^"]*)"', lambda id: f' id="{prefix}{id[1]}"' if id[1] in used else "", match[0]
        )
        tag = re.sub(r"font: ([\d.]+px) 'DejaVu Sans'|font-family: 'DejaVu Sans';? ?", _size, tag)
        tag = re.sub(r"(\.\d\d)\d+(?=[ \"])", r"\1", tag) if tag.startswith("<path") else tag
        return re.sub(r"\s+", " ", _REFERENCE.sub(rf"\1{prefix}\2", tag)).replace("xlink:", "")

    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="plot" {view_box} role="img" '
        f'aria-label="{html.escape(NOT_IN_XML.sub(" ", title))}" font-family="{_FONTS}" '
        'stroke-linejoin="round">' + re.sub(r">\s+<", "><", _TAG.sub(rewritten, body)).strip()
    )


def _size(font: re.Match[str]) -> str:
    """Keep a text's size, and let it inherit its family."""
    return f"font-size: {font[1]}" if font[1] else ""
