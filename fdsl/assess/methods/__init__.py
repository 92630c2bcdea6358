"""The assessment methods. Each file here defines one `@method`, and has that method's name."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from importlib import import_module

from fdsl.base.signatures import Registry, Signature

LOADED = Registry("assess.method.{}.summary")


class _Methods(Mapping[str, Signature]):
    """The names come from the folder. A method's file, and scipy with it, loads on first use."""

    def __iter__(self) -> Iterator[str]:
        from pkgutil import iter_modules

        return (each.name for each in iter_modules(__path__))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __contains__(self, name: object) -> bool:
        return name in LOADED or any(name == each for each in self)

    def __getitem__(self, name: str) -> Signature:
        if name in self:
            import_module(f"{__name__}.{name}")
        return LOADED[name]


METHODS: Mapping[str, Signature] = _Methods()
