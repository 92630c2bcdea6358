import pytest

from fdsl.base.diagnostics import ModelError, Span
from fdsl.base.sources import Sources
from fdsl.formats.tables.data_files import read_data
from fdsl.syntax.parser import parse_value
from tests.formats.tables.helpers import levels, plain_number, record, refusal, refusals

COUNTS = "1,10,2\n2,10,7\n"
LEVELS = [(1, 10, 2), (2, 10, 7)]
GROUPED = "group,stimulus,response\n1,1,0\n2.0,2,1\n2,3,0\nA,4,1\n"


def shots(*outcomes, header="result"):
    return f"stimulus;{header}\n" + "".join(f"1;{each}\n" for each in outcomes)


def outcomes(table, arguments=""):
    return [responses for _, _, responses in levels(table, arguments)]


def written(text, folder=None):
    return read_data(parse_value(text, Span("sub/model.fdsl")), Sources(folder), plain_number)


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Stimulus (cm),Trials,Responses", "cm"),
        ("Stimulus [µJ/mm²],Shots (n),Fires", "µJ/mm²"),
        ("刺激量/mA,试验数/发,发火数/发", "mA"),
        ("刺激量 Stimulus,试验数 Trials,发火数(Responses)", None),
        ("stimulus,trials,responses\n(cm),-,-", "cm"),
        ("stimulus_mA,trials,responses", "mA"),
        ("Stimulus in cm,trials,responses", "cm"),
        ("刺激量cm,试验数,发火数", "cm"),
    ],
)
def test_the_unit_comes_from_the_header(header, unit):
    found = record(f"{header}\n{COUNTS}")
    assert ([row[:3] for row in found.rows], found.unit) == (LEVELS, unit)


def test_arguments_name_the_columns_that_have_other_headers():
    table = f"Height (cm),N,Bangs\n{COUNTS}"
    assert "no `stimulus` column and no `responses`" in refusal(table)
    assert levels(table, 'stimulus = "height", trials = "N", responses = "Bangs"') == LEVELS
    assert "no column `Hight`" in refusal(table, 'stimulus = "Hight", responses = "Bangs"')
    assert "cannot be both" in refusal(table, 'stimulus = "N", trials = "N", responses = "Bangs"')
    assert "did you mean `stimulus`" in refusal(table, 'stimulos = "N"')


def test_headings_of_several_words_are_not_split_at_their_spaces():
    assert levels(f"Stimulus,Number of trials,No. of responses\n{COUNTS}") == LEVELS
    found = refusal(f"Stimulus,Count of trials,Count of responses\n{COUNTS}")
    assert "missing-column" in found and "`Count of trials`" in found
    assert levels("Stimulus/cm Trials Responses\n1,0 10 2\n2,0 10 7\n") == LEVELS


def test_two_candidate_columns_need_a_choice():
    table = "Stimulus (cm),Stimulus (in),response\n5.08,2,1\n"
    assert 'stimulus = "Stimulus (cm)"' in refusal(table)
    assert record(table, 'stimulus = "Stimulus (in)"').unit == "in"
    side_by_side = "stimulus,response,,stimulus,response\n1,0,,2,1\n"
    assert levels(side_by_side, 'stimulus = "D1", response = "E1"') == [(2, 1, 1)]


@pytest.mark.parametrize(
    "pair",
    [
        "1 0",
        "1.0 0.0",
        "Yes no",
        "GO No-Go",
        "X O",
        "x 0",
        "× ○",
        "发火 不发火",
        "TRUE FALSE",
        "１ ０",
    ],
)
def test_outcomes_as_people_write_them(pair):
    assert outcomes(shots(*pair.split())) == [1, 0]


@pytest.mark.parametrize("pair", ["pass fail", "√ ×", "1 X", "+ -", "1 -1", "1 2", "1 0.1"])
def test_outcomes_that_could_go_either_way_need_the_response_named(pair):
    go, no_go = pair.split()
    assert "go = " in str(refusals(shots(go, no_go))[0])
    assert outcomes(shots(go, no_go), f'go = "{go}"') == [1, 0]


def test_a_misspelt_outcome_is_not_counted_as_no_response():
    assert "row 5" in refusal(shots("hit", "miss", "miss", "hti"), 'go = "hit"')
    assert "row 4" in refusal(shots("X", "O", "?"))
    assert "no shot has the outcome" in refusal(shots("hit", "hit"), 'go = "hti"')


def test_a_header_that_reverses_the_signs_is_not_ignored():
    assert outcomes(shots(1, 0, header="result (1 = go, 0 = no-go)")) == [1, 0]
    assert "own meaning" in refusal(shots(1, 0, header="结果（0表示发火）"))
    assert outcomes(shots(1, 0, header="result (0 = fire)"), "go = 0") == [0, 1]


@pytest.mark.parametrize(
    ("table", "go"),
    [
        (shots("○", "×", header="结果（○表示发火）"), "○"),
        (shots(0, 1, header="result (0 - fire)"), "0"),
        ("注：“○”表示发火，“×”表示不发火\n" + shots("○", "×"), "○"),
        ("Lot A (O = go X = no-go)\n" + shots("O", "X"), "o"),
        (shots(0, 1) + "# 0: fired\n", "0"),
    ],
)
def test_a_legend_anywhere_that_reverses_the_signs_needs_the_response_named(table, go):
    assert f'go = "{go}"' in refusal(table)
    assert outcomes(table, f'go = "{go}"') == [1, 0]


def test_the_sign_of_no_response_is_not_suggested_as_the_response():
    assert 'go = "…"' in refusal(shots(1, 0, header="result (1 = misfire)"))


@pytest.mark.parametrize(
    "title", ["Table 1: no-fire test", "表1：不发火试验", "1 - fire, 0 - no fire", "Lot 10: fired"]
)
def test_a_title_that_reverses_nothing_is_passed_over(title):
    assert outcomes(f"{title}\n{shots(1, 0)}") == [1, 0]


def test_responses_and_non_responses_add_up_to_the_trials():
    assert levels("刺激量,发火,不发火\n1,0,1\n2,1,3\n") == [(1, 1, 0), (2, 4, 1)]
    assert "are not 9 trials" in refusal("stimulus,trials,responses,non-responses\n1,9,2,8\n")


def test_counts_and_single_shots_are_never_confused():
    assert levels(f"stimulus,trials,response\n{COUNTS}") == LEVELS
    numbered = "trials,stimulus,response\n1,5,0\n2,6,1\n"
    assert "counts or single shots" in refusal(numbered)
    assert levels(numbered, 'response = "response"') == [(5, 1, 0), (6, 1, 1)]
    assert levels(numbered, 'responses = "response"') == [(5, 1, 0), (6, 2, 1)]
    assert "no `trials` column" in refusal("stimulus,responses\n1,0\n2,1\n")


@pytest.mark.parametrize("last", ["Total,20,9", "合计：,20,9", "Checked by Li,,"])
def test_a_row_below_the_data_is_left_out_only_when_asked(last):
    table = f"stimulus,trials,responses\n{COUNTS}{last}\n"
    start = last.partition(",")[0]
    assert f'until = "{start}"' in refusal(table)
    assert levels(table, f'until = "{start}"') == LEVELS


def test_totals_that_look_like_a_level_are_not_taken_for_one():
    assert "totals" in refusal("no,stimulus,trials,responses\n1,1,10,2\n2,2,10,7\nSum,3,20,9\n")
    assert "the sums of" in refusal(f"stimulus,trials,responses\n{COUNTS}4,5,5\n7,25,14\n")


def test_a_damaged_first_row_is_not_taken_for_a_row_of_units():
    assert "row 2" in refusal("stimulus,result\n,hit\n1,hit\n2,miss\n", 'go = "hit"')
    assert len(refusals(f"stimulus,trials,responses\n(1.4),(5),(0)\n{COUNTS}")) == 3


def test_a_second_table_below_is_not_pooled_with_the_first():
    assert "second header" in refusal(f"stimulus,trials,responses\n{COUNTS}" * 2)


def test_a_numbered_shot_is_not_a_remark():
    assert levels("shot,stimulus,response\n#1,5,0\n#2,6,1\n") == [(5, 1, 0), (6, 1, 1)]


def test_one_run_reports_every_bad_cell():
    found = refusals("stimulus,trials,responses\nx,-1,2.5\n2,3,4\n3,,1\n")
    assert [each.span.cell for each in found] == ["A2", "B2", "C2", "C3", "B4"]
    many = refusals("stimulus,response\n" + "1,maybe\n" * 500)
    assert len(many) == 51 and "450 more" in many[-1].message


def test_a_group_is_picked_by_number_or_by_name():
    assert levels(GROUPED, "group = 2") == [(2, 1, 1), (3, 1, 0)]
    assert levels(GROUPED, 'group = "A"') == [(4, 1, 1)]
    assert levels(GROUPED.replace("group", "Lot"), 'group_column = "Lot", group = 1') == [(1, 1, 0)]
    assert "the groups are 1, 2, A" in refusal(GROUPED, "group = 3")
    assert "put it in quotes" in refusal(GROUPED, "group = A")
    assert "has no groups" in refusal(shots(1), "group = 1")


def test_no_row_drops_out_of_its_group_unseen():
    assert "the group is missing" in refusal(GROUPED + ",5,1\n", 'group = "A"')
    assert "may be `A`" in refusal(GROUPED + "a,5,1\n", 'group = "A"')


def test_a_path_is_relative_to_the_file_that_names_it(tmp_path):
    (tmp_path / "sub" / "甲 批").mkdir(parents=True)
    (tmp_path / "sub" / "甲 批" / "a.csv").write_text(shots(1), encoding="utf-8")
    [row] = written(r'csv("甲 批\a.csv")', tmp_path).rows
    assert row.place == "sub/甲 批/a.csv:A2"


def test_counts_written_in_the_model():
    found = written('counts(stimulus = [1, 2], trials = [10, 10], responses = [2, 7], unit = "V")')
    assert ([row[:3] for row in found.rows], found.unit) == (LEVELS, "V")
    found = written('counts(stimulus = [1, 2], response = [false, "X"], group = [1, "B"])')
    assert [row[:4] for row in found.rows] == [(1, 1, 0, "1"), (2, 1, 1, "B")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("counts(stimulus = [], response = [])", "no shots"),
        ("counts(stimulus = [1], trials = [2], responses = [3])", "3 responses cannot come from 2"),
        ("counts(stimulus = [1, 2], response = [1])", "has 1 values"),
        ("counts(stimulus = 1, response = [1])", "takes a list"),
        ("counts(response = [1])", "needs `stimulus`"),
        ("csv()", "the name of a file"),
        ('table("a.csv")', "does not give test data"),
    ],
)
def test_a_call_that_gives_no_data_says_why(text, cause):
    with pytest.raises(ModelError, match=cause):
        written(text)


@pytest.mark.parametrize("other", ["Y", "N/A"])
def test_a_second_word_for_a_response_or_for_no_result_is_not_a_non_response(other):
    assert "opposite" in refusal(shots("yes", other), 'go = "yes"')
