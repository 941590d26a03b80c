"""The manual's examples run, and its tables are whole."""

import re
from pathlib import Path

import pytest
from click.testing import CliRunner

import grader
from grader.cli import main
from grader.feedback import MISTAKE_TITLES
from grader.methods.linting import lint
from tests.structures import TWO_SPANS, variant_of

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page_text(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", page_text(page))


def anchors(path):
    """As GitHub makes them from the headings."""
    prose = re.sub(r"(?s)```.*?```", "", path.read_text(encoding="utf-8"))
    headings = re.findall(r"(?m)^#+ (.*)", prose)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("text", blocks("problem-file.md", "yaml"))
def test_each_example_problem_passes_lint(text):
    assert lint(grader.loads(text)).faults == []


@pytest.mark.parametrize("load", re.findall(r"\| `(\{(?:member|joint):.*)` \|", page_text("problem-file.md")))
def test_each_example_load_can_be_set(load):
    beam = "joints: {A: [0, 0], B: [8, 0]}\nsupports: {A: fixed, B: roller}\nmembers: [AB]\nEI: 9000\n"
    assert len(grader.loads(f"{beam}ask: [A_x, A_y]\nloads: [{load}]").variant().ask) == 2


def test_lint_prints_what_the_manual_shows(monkeypatch):
    monkeypatch.chdir(ROOT)
    command, *shown = blocks("problem-file.md", "console")[0].splitlines()
    assert CliRunner().invoke(main, command.split()[2:]).output.splitlines()[: len(shown)] == shown


@pytest.mark.parametrize("text", blocks("notation.md", "text"))
def test_each_example_working_is_correct(text):
    lines = grader.check(variant_of(TWO_SPANS), text).lines
    assert {line.verdict for line in lines if not (line.message or "").startswith("It defines")} == {
        "correct"
    }


@pytest.mark.parametrize("heading", ["Numbers, units and directions", "Equations"])
def test_each_way_of_writing_a_line_is_correct(heading):
    section = page_text("notation.md").split(f"## {heading}\n")[1].split("\n## ")[0]
    examples = re.findall(r"(?m)^\| `(.*?)` \|", section)
    beam = variant_of(TWO_SPANS)
    verdicts = {text: {line.verdict for line in grader.check(beam, text).lines} for text in examples}
    assert len(examples) > 5
    assert verdicts == {text: {"correct"} for text in examples}


def test_the_students_example_is_marked_as_the_guide_says():
    (example,) = blocks("students.md", "text")
    report = grader.check(variant_of(TWO_SPANS), example)
    verdicts = {line.line: line.verdict for line in report.lines}
    assert list(verdicts.values()) == ["correct"] * 7 + ["wrong"] + ["carried"] * 3
    assert f"> {report.first_error.hints[1]}\n" in page_text("students.md")
    assert report.score == 0.85


def test_the_order_of_lines_matters_as_the_notation_page_says():
    lines = blocks("students.md", "text")[0].splitlines()

    def score(lines):
        return grader.check(variant_of(TWO_SPANS), "\n".join(lines)).score

    assert score(lines[-2:] + lines[:-2]) == score(lines[2:] + lines[:2]) == 0.85
    assert score([*lines[:3], *lines[4:], lines[3]]) == 0.85
    assert score([*lines[:6], lines[8], *lines[6:8], *lines[9:]]) == 0.5
    assert score(["M_AB = -62.7", "M_AB = -60"]) < score(["M_AB = -60", "M_AB = -62.7"])


def test_a_slip_in_the_example_table_is_marked_as_the_manual_says():
    (table,) = blocks("moment-distribution.md", "text")
    beam = variant_of(TWO_SPANS | {"method": "moment-distribution"})
    report = grader.check(beam, table.replace("-9.35", "9.35").replace("-62.68", "-43.98"))
    assert [line.verdict for line in report.lines[-2:]] == ["wrong", "carried"]
    assert f"> {report.first_error.hints[1].split('. ')[0]}.\n" in page_text("moment-distribution.md")
    assert report.score == 0.85


def test_the_example_of_a_score_comes_out_as_the_manual_works_it():
    (example,) = blocks("mistakes.md", "text")
    report = grader.check(variant_of(TWO_SPANS), example)
    assert [line.line for line in report.lines if line.verdict == "wrong"] == [3, 8]
    assert [100 * step.weight * step.share for step in report.steps] == pytest.approx([20, 22.5, 15, 10, 25])
    assert report.score == pytest.approx(0.7)
    assert (
        grader.check(
            variant_of(TWO_SPANS), example.replace("M_AB = 0.5", "M_AB = 0.25").replace("-91.1", "-72.2")
        ).score
        == 0.85
    )


def test_the_python_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    (example,) = blocks("python.md", "python")
    exec(example, {})  # noqa: S102
    assert capsys.readouterr().out.split() == re.findall(r"# prints (\S+)", example)


def test_every_mistake_is_documented():
    page = page_text("mistakes.md")
    assert [code for code in MISTAKE_TITLES if f"`{code}`" not in page] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere_and_the_readme_lists_every_page(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[0].read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_to_a_heading_finds_it(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8"))
    assert [(to, name) for to, name in links if name not in anchors(page.parent / to if to else page)] == []


@pytest.mark.parametrize(
    "page", ["students.md", "instructors.md", "queries.md", "accounts.md", "upgrading.md"]
)
def test_every_button_that_a_guide_names_is_on_the_site(page):
    """These pages use bold for the site's own words, and otherwise only for a whole clause."""
    files = [path for path in (ROOT / "grader" / "web").rglob("*") if path.suffix in (".html", ".js", ".py")]
    site = "".join(path.read_text(encoding="utf-8") for path in files).lower()
    bold = re.findall(r"\*\*(.+?)\*\*", " ".join(page_text(page).split()))
    names = [name for words in bold if words[-1] not in ".," for name in words.split(" → ")]
    assert names
    assert [name for name in names if name.lower() not in site] == []
