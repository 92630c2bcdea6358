"""How the figures of a report were found: only the methods that it used."""

from __future__ import annotations

from fdsl.analysis.results import Results
from fdsl.report.document import Block, Facts, Line
from fdsl.report.sections.voice import Voice


def methods(results: Results, voice: Voice) -> list[Block]:
    def explained(key: str) -> tuple[str, Line]:
        text = voice.on_page(f"method.{key}.text", digits=voice.digits)
        return voice.on_page(f"method.{key}.title"), voice.message(text)

    model, trees = results.model, results.trees.values()
    used = {
        "requirements": results.requirements,
        "exact": model.trees,
        "cutoff": results.cutoff is not None,
        "cut_sets": any(tree.cut_sets for tree in trees),
        "first_term": any(tree.cut_sets and not tree.dynamic for tree in trees),
        "negation": any(not tree.coherent for tree in trees),
        "importance": any(tree.importance for tree in trees),
        "joint": any(tree.groups or tree.categories for tree in trees),
        "handbook": any(
            each.derivation for each in (*model.events.values(), *model.members.values())
        ),
        "range": any(tree.range for tree in trees),
        "dynamic": any(tree.dynamic for tree in trees),
        "common_cause": model.groups,
        "uncertainty": any(tree.uncertainty for tree in trees),
        "curves": any(tree.curves for tree in trees),
        "frequency": any(text.startswith("frequency") for tree in trees for text in tree.figures),
        "per_mission": any(
            text.startswith("per_mission") for tree in trees for text in tree.figures
        ),
        "leading": any(tree.leading for tree in trees),
        "assessments": model.assessments,
        "digits": True,
    }
    return voice.section("methods", [Facts([explained(key) for key in used if used[key]])])
