"""`fdsl draw`."""

from dataclasses import replace

from fdsl.analysis.options import chosen_tree
from fdsl.base.diagnostics import mistake
from fdsl.base.files import write_files
from fdsl.cli.job import Cutoff, Job, Models, OutputFile, Tree, analysing
from fdsl.report import diagram

_ENDINGS = (".svg", ".png", ".pdf", ".dot")


@analysing
def command(
    job: Job, model: Models, output: OutputFile, tree: Tree = None, cutoff: Cutoff = None
) -> None:
    ending = output.suffix.lower()
    if ending not in _ENDINGS:
        raise mistake("commands.usage.draw", output=output, endings=_ENDINGS)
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
