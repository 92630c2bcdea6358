"""`fdsl draw`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from fdsl.analysis.options import chosen_tree
from fdsl.base.diagnostics import ModelError, old_error
from fdsl.base.files import write_files
from fdsl.cli.job import Cutoff, Job, Models, Tree, analysing

_ENDINGS = (".svg", ".png", ".pdf", ".dot")


@analysing
def command(
    job: Job,
    model: Models,
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE", help="A .svg, .png, .pdf or .dot.")
    ],
    tree: Tree = None,
    cutoff: Cutoff = None,
) -> None:
    """Draw a tree. A PDF takes every tree, unless one is named."""
    from fdsl.report import diagram

    ending = output.suffix.lower()
    if ending not in _ENDINGS:
        hint = f"end its name with one of {', '.join(_ENDINGS)}"
        raise ModelError(old_error("usage", f"cannot tell what to draw `{output}` as", hint=hint))
    loaded = job.load(model)
    loaded.sources.refuse_to_replace([output])
    takes_all = ending == ".pdf" and tree is None and loaded.trees
    trees = list(loaded.trees) if takes_all else [chosen_tree(tree, loaded.trees)]
    # A picture shows no verdict and no uncertainty, so neither is worked out.
    job.samples = 0
    trees_alone = replace(loaded, variants={}, requirements=(), claims=())
    results = job.analyse(trees_alone, trees=trees, cut_sets=False, gates=True, cutoff=cutoff)
    if ending == ".pdf":
        content = diagram.pdf(results, trees, **job.wording)
    elif ending == ".png":
        content = diagram.png(results, trees[0], **job.wording)
    else:
        write = diagram.svg if ending == ".svg" else diagram.dot
        content = write(results, trees[0], **job.wording).encode()
    write_files({output: content})
    job.show(results.diagnostics)
    job.write(f"→ {output}\n")
