from datetime import timedelta

import pytest

from grader.course.grades import overrides
from grader.course.grades.grading import find_grade
from grader.course.problems import versions
from grader.course.submissions import marking, regrade
from grader.storage import clock
from grader.storage.refusal import Refusal
from tests.fixtures.graded import marked
from tests.fixtures.site import BEAM, on_both_databases


@pytest.fixture
def item(make, school):
    return make.problem_set(school.course).items[0]


@pytest.fixture
def teacher(school):
    return school.instructor.user


def finished(db, job):
    db.commit()
    regrade.run(db, job.id)
    return job


def dry_run(db, item, teacher, **options):
    return finished(db, regrade.request_dry_run(db, item.problem_set, None, teacher, **options))


def applied(db, job, teacher):
    return finished(db, regrade.request_regrade(db, job, "Wider tolerance", teacher))


@on_both_databases
def test_a_dry_run_lists_what_the_regrade_then_does(db, school, item, teacher):
    near = marked(db, school.student, item, off=0.03)
    marked(db, school.classmate, item)
    before, first_report = near.score, near.report
    assert before < 1
    item.problem_set.tolerance = 0.05

    job = dry_run(db, item, teacher)
    assert regrade.findings_of(job) == [regrade.Finding(school.student.id, item.id, before, 1.0, None)]
    assert (job.done, find_grade(db, school.student.id, item).score) == (2, before)

    assert regrade.findings_of(applied(db, job, teacher)) == regrade.findings_of(job)
    assert find_grade(db, school.student.id, item).score == 1
    assert (near.correct, near.original_report) == (True, first_report)
    (change,) = overrides.changes_to(db, school.student, item)
    assert (change.kind, change.reason, change.changed_by) == ("regrade", "Wider tolerance", teacher)


def test_an_override_survives_a_regrade_and_a_later_attempt(db, school, item, teacher):
    marked(db, school.student, item, off=0.03)
    overrides.override(db, school.student, item, 4, "Copied", teacher)
    item.problem_set.tolerance = 0.05
    applied(db, dry_run(db, item, teacher), teacher)
    marked(db, school.student, item)
    grade = find_grade(db, school.student.id, item)
    assert (grade.score, grade.final) == (1, 0.4)


def test_a_corrected_problem_is_used_only_when_asked_for(db, school, item, teacher):
    attempt = marked(db, school.student, item, off=1.0)
    numbers = attempt.variant.parameters
    versions.store_version(db, item.problem, BEAM.replace("distributed: w", "distributed: 2*w"), teacher)
    assert dry_run(db, item, teacher).changes == []
    applied(db, dry_run(db, item, teacher, use_latest_version=True), teacher)
    assert find_grade(db, school.student.id, item).score == 1
    assert (attempt.variant.version.number, attempt.variant.parameters) == (2, numbers)


def test_a_dry_run_cannot_be_applied_to_a_problem_edited_since(db, item, teacher):
    job = dry_run(db, item, teacher, use_latest_version=True)
    versions.store_version(db, item.problem, BEAM + "tolerance: 2%\n", teacher)
    with pytest.raises(Refusal, match="has changed since this dry run"):
        regrade.request_regrade(db, job, "Corrected", teacher)


@pytest.mark.parametrize(
    ("rule", "value"), [("tolerance", 0.05), ("require_working", True), ("slip_cost", 0.3), ("keep", "last")]
)
def test_a_dry_run_cannot_be_applied_under_other_rules(db, item, teacher, rule, value):
    job = dry_run(db, item, teacher)
    setattr(item.problem_set, rule, value)
    with pytest.raises(Refusal, match="has changed since this dry run"):
        regrade.request_regrade(db, job, "Changed", teacher)


def test_numbers_that_do_not_fit_the_new_version_leave_the_grade_alone(db, school, item, teacher):
    marked(db, school.student, item)
    versions.store_version(db, item.problem, BEAM.replace("w:", "q:").replace(": w}", ": q}"), teacher)
    job = applied(db, dry_run(db, item, teacher, use_latest_version=True), teacher)
    assert "do not fit version 2" in regrade.findings_of(job)[0].fault
    assert find_grade(db, school.student.id, item).score == 1


def test_an_interrupted_regrade_goes_on_where_it_stopped(db, make, school, item, teacher, monkeypatch):
    students = [make.enrolment(school.course) for _ in range(12)]
    for student in students:
        marked(db, student, item, off=0.03)
    item.problem_set.tolerance = 0.05
    job = regrade.request_regrade(db, dry_run(db, item, teacher), "Wider tolerance", teacher)
    report_for = marking.report_for

    def dies_on_the_last(submission, version):
        if submission.enrolment_id == students[-1].id:
            raise SystemExit
        return report_for(submission, version)

    with monkeypatch.context() as patch, pytest.raises(SystemExit):  # noqa: PT012
        patch.setattr(marking, "report_for", dies_on_the_last)
        finished(db, job)
    db.rollback()
    assert (job.done, job.total) == (10, 12)
    assert regrade.stalled(db, clock.now() + timedelta(seconds=1)) == [job.id]
    finished(db, job)
    assert (job.status, len(job.changes), len(overrides.change_ids(db, school.course))) == ("done", 12, 12)


def test_a_regrade_that_breaks_says_so_and_is_not_sent_again(db, school, item, teacher, monkeypatch):
    marked(db, school.student, item)
    monkeypatch.setattr(regrade, "variant_of", lambda *_: 1 / 0)
    job = dry_run(db, item, teacher)
    assert (job.status, regrade.stalled(db, clock.now() + timedelta(seconds=1))) == ("failed", [])
    assert "ZeroDivisionError" in job.failure


def test_a_double_click_makes_one_job(db, item, teacher):
    first, second = (regrade.request_dry_run(db, item.problem_set, None, teacher) for _ in range(2))
    assert first is second
