import pytest

from tests.helpers import run
from tests.repositories import commit, isolate_git, write


@pytest.mark.parametrize(
    ("attribute", "codec"), [("GBK", "gbk"), ("BIG5", "big5"), ("UTF-16LE-BOM", "utf-16")]
)
def test_a_table_is_read_in_the_working_tree_encoding_of_its_revision(
    tmp_path, monkeypatch, attribute, codec
):
    isolate_git(monkeypatch, tmp_path)
    model, table = 'import csv("t.csv", encoding = "{}")\ntree T = 水泵', "name,value\n水泵,0.1\n"
    rule = f"*.csv working-tree-encoding={attribute}\n"
    old = {".gitattributes": rule, "m.fdsl": model.format(codec), "t.csv": table.encode(codec)}
    commit(tmp_path, old)
    assert run("diff", "m.fdsl", "--rev", "HEAD", "--format", "json").json["changed"] is False
    write(tmp_path, {".gitattributes": "", "m.fdsl": model.format("utf-8"), "t.csv": table})
    assert run("diff", "m.fdsl", "--rev", "HEAD", "--format", "json").json["changed"] is False
