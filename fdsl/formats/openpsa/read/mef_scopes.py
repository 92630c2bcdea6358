"""MEF's scopes and its separate kinds of name, resolved to our one flat namespace."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from fdsl.base.diagnostics import Related, Span, mistake
from fdsl.base.wording import say
from fdsl.formats.openpsa.mef_names import is_written_as, unused_name
from fdsl.formats.openpsa.mef_words import MISSION_TIME
from fdsl.formats.openpsa.read.declarations import Declaration
from fdsl.formats.openpsa.read.schema import name_of
from fdsl.formats.openpsa.read.xml_elements import Element
from fdsl.syntax.nodes import Name

EVENT_TYPES = ("gate", "basic-event", "house-event")
# Events come first, since they keep their names; the others give way.
_FAMILIES = {
    "event": (*EVENT_TYPES, "member"),
    "parameter": ("parameter",),
    "group": ("CCF-group",),
}
_ACCEPTED = {"event": _FAMILIES["event"], "basic-event": ("basic-event", "member")}


class Scopes:
    """Gives each declaration its flat name, and finds the one that a reference means."""

    def __init__(self, declarations: Sequence[Declaration]) -> None:
        self._public: dict[str, list[Declaration]] = {}
        self._by_path: dict[str, list[Declaration]] = {}
        self._undefined: dict[str, dict[str, Span]] = {}
        for each in declarations:
            self._by_path.setdefault(each.path, []).append(each)
            if each.private:
                each.flat = each.path
            else:
                self._public.setdefault(each.name, []).append(each)
        self.taken = {each.flat for each in declarations}
        self._restore_original_names(declarations)
        self._separate_families(declarations)
        self.mission_time = self.new_name(MISSION_TIME)

    def new_name(self, wanted: str) -> str:
        return unused_name(wanted, self.taken)

    def _restore_original_names(self, declarations: Sequence[Declaration]) -> None:
        """Unless another tool has since renamed the definition, or copied it."""
        for each in declarations:
            if "name" not in each.description.ours or len(self._by_path[each.path]) > 1:
                continue
            original = each.description.ours["name"].value
            fits = is_written_as(original, each.name)
            if fits and original not in self.taken and self._is_unique(each):
                each.flat = self.new_name(original)

    def _is_unique(self, declaration: Declaration) -> bool:
        return declaration.private or len(self._public[declaration.name]) == 1

    def _separate_families(self, declarations: Sequence[Declaration]) -> None:
        """Two of one family keep one name between them, for the checker to report."""
        used: set[str] = set()
        for family, kinds in _FAMILIES.items():
            members = [each for each in declarations if each.kind in kinds]
            renamed: dict[str, str] = {}
            for each in members:
                if each.flat in used:
                    if each.flat not in renamed:
                        renamed[each.flat] = self.new_name(f"{each.flat}_{family}")
                    each.flat = renamed[each.flat]
            used.update(each.flat for each in members)
            used.add("pi")

    def resolve(
        self, reference: Element, wanted: str, scope: tuple[str, ...]
    ) -> tuple[Name, Declaration | None]:
        """What a reference means in `scope`. A name defined nowhere is left to the checker."""
        written, span = name_of(reference), reference.span_of("name")
        other = None
        for candidate in self._candidates(written, scope):
            if candidate.kind in _ACCEPTED.get(wanted, (wanted,)):
                self._check_alone(candidate, written, span)
                return Name((candidate.flat,), span), candidate
            other = other or candidate
        if other:
            found, needed = (say(f"openpsa.kind.{kind}") for kind in (other.kind, wanted))
            raise mistake(
                "openpsa.wrong-kind",
                span,
                subject=written,
                related=[_defined_here(other)],
                name=written,
                found=found,
                wanted=needed,
            )
        # A name that only we gave must not answer for one that the file leaves undefined.
        if written in self.taken or written == "pi":
            raise mistake(f"openpsa.unknown-name.{wanted}", span, subject=written, name=written)
        self._undefined.setdefault(written, {}).setdefault(wanted, span)
        return Name((written,), span), None

    def undefined_events(self) -> list[Name]:
        """The names so far that nothing defines, and that are used only as basic events may be."""
        return [
            Name((name,), next(iter(uses.values())))
            for name, uses in self._undefined.items()
            if uses.keys() <= _ACCEPTED.keys()
        ]

    def _check_alone(self, found: Declaration, written: str, span: Span) -> None:
        """A private and a public twin get two flat names, so no later check would see them."""
        for twin in self._by_path[found.path]:
            if twin.kind == found.kind and twin.private != found.private:
                related = map(_defined_here, (found, twin))
                raise mistake("openpsa.duplicate-name.twin", span, related=related, name=written)

    def _candidates(self, written: str, scope: tuple[str, ...]) -> Iterator[Declaration]:
        """In SCRAM's order: local, public, a full path. Then the containers further out."""
        if scope:
            yield from self._by_path.get(f"{'.'.join(scope)}.{written}", ())
        yield from self._public.get(written, ())
        yield from self._by_path.get(written, ())
        for depth in range(len(scope) - 1, 0, -1):
            yield from self._by_path.get(".".join((*scope[:depth], written)), ())


def _defined_here(declaration: Declaration) -> Related:
    return Related(declaration.element.span_of("name"), say("openpsa.defined_here"))
