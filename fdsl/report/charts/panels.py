"""One panel of a plot: its axes, its series, and under them its legend."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil

from fdsl.base.plots import Axis, Marks, Panel, Rules, Series
from fdsl.base.wording import Language, say, translate
from fdsl.report.charts.axes import Scale, scale_of, tick_labels
from fdsl.report.charts.series import GREY, KEY_WIDTH, PAINTED_IN_ORDER, extent, key, painted
from fdsl.report.drawing import markup
from fdsl.report.drawing.markup import END, START
from fdsl.report.drawing.text import LINE, printable, shortened, width, wrapped

WIDTH = 680
_TOP, _BOTTOM, _RIGHT = 10, 220, WIDTH - 30
_LEAST_LEFT = 68
_LEGEND_TOP = _BOTTOM + 50
_LEGEND_LEFT, _INDENT, _GAP = 24, KEY_WIDTH + 7, 14
_MOST_COLUMNS, _MOST_LINES = 5, 3
_TICKS_UP, _TICKS_ACROSS = 6, 9
_GRID = "#e6e9ed"


def panel_svg(panel: Panel, language: Language) -> tuple[str, int]:
    """The panel's elements, and its height."""

    def worded(text: str) -> str:
        return printable(translate(text, language))

    y = scale_of(panel.y, (v for each in panel.series for v in extent(each, "y")), _BOTTOM, _TOP)
    up = _labelled(y, _TICKS_UP, panel.y)
    left = max(_LEAST_LEFT, 30 + ceil(max(map(width, up.values()), default=0)))
    x = scale_of(panel.x, (v for each in panel.series for v in extent(each, "x")), left, _RIGHT)
    trials = (_labelled(x, most, panel.x) for most in range(_TICKS_ACROSS, 0, -1))
    across = next(filter(_stand_apart, trials), {})

    drawn = [(each, svg) for each in panel.series if (svg := painted(each, x, y))]
    entries = [(each, worded(each.label)) for each, _ in drawn if each.label]
    entries += [(each, worded(label)) for each, label in _off_the_scale(panel, x, y)]
    legend, height = _legend(entries)
    drawn.sort(key=lambda each: PAINTED_IN_ORDER.index(type(each[0])))
    # An inner `svg` clips what leaves the axes, and needs no id that could clash in a page.
    box = left, _TOP - 1, _RIGHT - left, _BOTTOM - _TOP + 2
    clip = '<svg x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}">'.format(*box)
    grid = [f"M{left} {at:g}H{_RIGHT}" for at in up] + [
        f"M{at:g} {_TOP}V{_BOTTOM}" for at in across
    ]
    axes = [f"M{left} {_TOP}V{_BOTTOM}H{_RIGHT}"]
    axes += [f"M{left} {at:g}h-4" for at in up] + [f"M{at:g} {_BOTTOM}v4" for at in across]
    titles = shortened(worded(panel.x.title), _RIGHT - left), worded(panel.y.title)
    parts = [
        f'<path d="{"".join(grid)}" fill="none" stroke="{_GRID}"/>',
        f"{clip}{''.join(svg for each, svg in drawn if not isinstance(each, Marks))}</svg>",
        f'<path d="{"".join(axes)}" fill="none" stroke="{GREY}"/>',
        *(svg for each, svg in drawn if isinstance(each, Marks)),
        markup.words([*_axis_texts(across, up, left, *titles)]),
    ]
    return "".join(parts) + legend, height


def _off_the_scale(panel: Panel, x: Scale, y: Scale) -> Iterator[tuple[Series, str]]:
    """A rule that its axis does not reach keeps its place in the legend, which says where it is."""
    for each in panel.series:
        if isinstance(each, Rules) and each.label and len(each.values):
            scale = x if each.axis == "x" else y
            if min(each.values) > scale.high:
                yield each, say("page.chart.above_the_scale", label=each.label)
            elif max(each.values) < scale.low:
                yield each, say("page.chart.below_the_scale", label=each.label)


def _labelled(scale: Scale, most: int, axis: Axis) -> dict[float, str]:
    """Each tick's label, by its place."""
    if axis.labels:
        return {scale(x): label for x, label in axis.labels}
    ticks = [] if axis.ticks == "none" else scale.ticks(most, whole=axis.ticks == "counts")
    return {
        scale(x): label
        for x, label in zip(ticks, tick_labels(ticks, scale.logarithmic), strict=True)
    }


def _stand_apart(labels: dict[float, str]) -> bool:
    pairs = pairwise(labels.items())
    return all(b - a > (width(first) + width(second)) / 2 + 6 for (a, first), (b, second) in pairs)


def _axis_texts(
    across: dict[float, str], up: dict[float, str], left: int, under: str, beside: str
) -> Iterator[str]:
    for at, label in across.items():
        yield markup.text("tick", min(at, WIDTH - ceil(width(label) / 2)), _BOTTOM + 17, label)
    for at, label in up.items():
        yield markup.text("tick", left - 7, at + 4, label, END)
    yield markup.text("title", (left + _RIGHT) / 2, _BOTTOM + 36, under)
    middle = (_TOP + _BOTTOM) / 2
    beside = shortened(beside, 2 * middle)
    yield markup.text("title", -middle, LINE, beside, ' transform="rotate(-90)"')


def _legend(entries: Sequence[tuple[Series, str]]) -> tuple[str, int]:
    """In as many columns as hold every entry on one line, and where it ends."""
    room = WIDTH - _LEGEND_LEFT
    sizes = [_INDENT + ceil(width(label)) + _GAP for _, label in entries]
    choices = (
        [max(sizes[column::count], default=0) for column in range(count)]
        for count in range(_MOST_COLUMNS, 1, -1)
    )
    columns = next((each for each in choices if sum(each) <= room + _GAP), [room])
    keys, texts, y = [], [], _LEGEND_TOP
    for start in range(0, len(entries), len(columns)):
        x = _LEGEND_LEFT
        for column, (series, label) in zip(columns, entries[start:], strict=False):
            keys.append(key(series, x, y + 6))
            lines = wrapped(label, room - _INDENT, _MOST_LINES)
            for index, line in enumerate(lines):
                texts.append(markup.text("label", x + _INDENT, y + 10 + index * LINE, line, START))
            x += column
        y += max(len(lines), 1) * LINE + 4
    return "".join(keys) + markup.words(texts), y + 4
