import pytest
from playwright.sync_api import expect

from grader.course.problems import authoring
from tests.fixtures.browser import accessibility_faults


@pytest.fixture
def editor(page_for, school):
    page = page_for(school.instructor)
    page.goto(f"/courses/{school.course.id}/problems")
    page.get_by_role("link", name="Build a problem").click()
    expect(page.locator("#figure [data-member]")).to_have_count(2)
    return page


def fill(page, row, **values):
    group = page.get_by_role("group", name=row, exact=True)
    for name, value in values.items():
        control = group.locator(f"[name={name}]")
        is_select = control.evaluate("element => element.tagName") == "SELECT"
        control.select_option(value) if is_select else control.fill(value)


def test_a_frame_is_built_in_the_form_checked_saved_exported_and_tried(editor):
    page, figure = editor, editor.locator("#figure")
    page.get_by_label("Title").fill("Tee frame")
    page.get_by_role("button", name="Add a joint").click()
    joint = page.get_by_role("group", name="joint 4", exact=True)
    expect(joint.get_by_label("Name")).to_have_value("D")
    expect(joint.locator("[name=x]")).to_be_focused()
    fill(page, "joint 4", x="L", y="-3.5", support="pin")
    expect(page.locator("#fault")).to_contain_text("joint D belongs to no member")
    fill(page, "joint 2", support="")
    page.get_by_role("button", name="Add a member").click()
    expect(page.get_by_role("group", name="member 3", exact=True).get_by_label("Name")).to_have_value("CD")
    fill(page, "member 3", name="BD", EI="2")
    page.get_by_role("button", name="Add a load").click()
    fill(page, "load 3", kind="joint-couple", on="B", size="45")
    expect(figure.locator("svg")).to_contain_text("45 kN·m")
    expect(figure.locator("[data-member=BD]")).to_contain_text("2EI")
    expect(page.locator("#fault")).to_be_empty()

    page.get_by_role("button", name="Check and solve").click()
    expect(page.locator("#checked")).to_contain_text("would be given to students")
    expect(page.locator("#checked")).to_contain_text("Slope-deflection equations")
    fill(page, "load 3", size="4")
    expect(page.locator("#checked")).to_contain_text("Check and solve again")
    fill(page, "load 3", size="45")
    page.get_by_role("button", name="YAML").click()
    expect(page.locator("#source")).to_be_visible()
    source = page.locator("#source").input_value()
    assert "{joint: B, couple: 45}" in source

    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Tee frame")
    expect(page.locator("#lint")).to_contain_text("No faults")
    with page.expect_download() as download:
        page.get_by_role("link", name="Export YAML").click()
    assert download.value.path().read_text("utf-8") == source
    page.get_by_role("button", name="Try it as a student").click()
    expect(page.locator("#figure [data-member=BD]")).to_be_attached()
    expect(page.get_by_role("button", name="Submit")).to_be_enabled()


def test_yaml_edits_reach_the_form_and_a_fault_leads_to_its_line(editor, db, school):
    page, source = editor, editor.locator("#source")
    page.get_by_role("button", name="YAML").click()
    expect(source).to_be_visible()
    good = source.input_value().replace("New problem", "From YAML")
    source.fill(good.replace("B: roller", "B: rolller"))
    expect(page.locator("#fault")).to_contain_text("Line 11")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#fault")).to_contain_text("Not saved.")
    assert authoring.all_problems(db, school.course) == []
    source.fill(good.replace("B: roller", "B: rol"))
    page.get_by_role("button", name="Go to the line").click()
    expect(source).to_be_focused()
    assert source.evaluate("t => t.value.slice(t.selectionStart, t.selectionEnd)").startswith("supports:")
    source.fill(good)
    page.get_by_role("button", name="Form", exact=True).click()
    expect(page.get_by_label("Title")).to_have_value("From YAML")


def test_a_draft_outlives_a_lost_connection(editor):
    editor.context.set_offline(True)
    editor.get_by_label("Title").fill("Typed on the train")
    editor.get_by_role("button", name="Save").click()
    expect(editor.locator("#fault")).to_contain_text("could not be reached")
    editor.context.set_offline(False)
    editor.get_by_role("button", name="Save").click()
    expect(editor.get_by_role("heading", level=1)).to_have_text("Typed on the train")


def test_a_portal_starts_from_its_shape_and_each_fault_is_marked_in_its_field(page_for, school, db):
    school.course.units, school.course.convention = "us", "counterclockwise"
    db.commit()
    page = page_for(school.instructor)
    page.goto(f"/courses/{school.course.id}/problems/new")
    page.get_by_role("link", name="Portal").click()
    figure, marked = page.locator("#figure"), page.locator("[aria-invalid=true]")
    expect(figure.locator("[data-member]")).to_have_count(3)
    expect(figure).to_contain_text("kip/ft")
    expect(figure).to_contain_text("counterclockwise positive")

    figure.locator("svg").evaluate("svg => svg.dataset.first = 'yes'")
    page.get_by_label("Statement (Markdown)").fill(
        r"The beam is {{2*L/L}} bays. Start from $\frac{wL^2}{12}$."
    )
    expect(page.locator("#statement")).to_contain_text("is 2 bays")
    expect(page.locator("#statement mfrac")).to_be_visible()
    expect(figure.locator("svg")).to_have_attribute("data-first", "yes")

    fill(page, "joint 3", y="hh +")
    expect(marked).to_have_value("hh +")
    page.get_by_role("button", name="Go to the field").click()
    expect(marked).to_be_focused()
    assert accessibility_faults(page) == []
    page.set_viewport_size({"width": 390, "height": 800})
    fill(page, "joint 3", y="h")
    fill(page, "load 1", kind="couple", at="L")
    expect(page.locator("#fault")).to_contain_text("Write it as {joint: C, couple: w}")
    expect(marked).to_have_attribute("name", "at")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert accessibility_faults(page) == []

    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Students who solve the figure would be marked wrong")).to_be_visible()
    expect(page.locator("#lint")).to_contain_text("drawn as if it acted on joint C")
