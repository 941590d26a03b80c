"""A class list of thousands."""


def test_the_preview_of_a_long_list_counts_everybody_and_shows_a_thousand(school, instructor):
    pasted = "Name,Email\n" + "".join(f"Student {n},s{n}@example.edu\n" for n in range(1200))
    page = instructor.post(f"/courses/{school.course.id}/people/import", data={"pasted": pasted}).text
    assert "<dt>To add</dt><dd>1200</dd>" in page
    assert "These are 1,000 of the 1,200." in page
    assert page.count('<th scope="row">') == 1000
