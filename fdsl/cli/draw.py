"""`fdsl draw`."""

from dataclasses import replace

from fdsl.analysis.options import chosen_trees
from fdsl.base.diagnostics import mistake
from fdsl.cli.job import Cutoff, Force, Job, Models, OutputFile, Trees, analysing, one_tree
from fdsl.cli.outputs import write_outputs
from fdsl.report import diagram

_ENDINGS = (".svg", ".png", ".pdf", ".dot")


@analysing
def command(
    job: Job,
    model: Models,
    output: OutputFile,
    trees: Trees = None,
    cutoff: Cutoff = None,
    force: Force = False,
) -> None:
    ending = output.suffix.lower()
    if ending not in _ENDINGS:
        raise mistake("commands.usage.draw", output=output, endings=_ENDINGS)
    loaded = job.load(model)
    if ending == ".pdf" and loaded.trees:
        trees = chosen_trees(trees or loaded.trees, loaded.trees)
    else:
        trees = [one_tree(trees, loaded, "commands.usage.one_picture")]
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
    write_outputs({output: content}, loaded.sources, force=force)
    job.show(results.diagnostics)
    job.write(f"→ {output}\n")
