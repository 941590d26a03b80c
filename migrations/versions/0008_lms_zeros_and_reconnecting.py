"""Zeros for missing work in an LMS, and the deployments through which a course was reached before."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    for table, name in (("lti_courses", "sends_zeros"), ("lti_scores", "missing")):
        op.add_column(table, sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false()))
    op.create_table(
        "lti_earlier_deployments",
        sa.Column("id", sa.Integer(), primary_key=True),
        _reference("lms_course_id", "lti_courses"),
        _reference("deployment_id", "lti_deployments"),
        sa.UniqueConstraint("deployment_id", "lms_course_id"),
    )


def _reference(name: str, table: str) -> sa.Column[int]:
    return sa.Column(name, sa.Integer(), sa.ForeignKey(f"{table}.id", ondelete="CASCADE"), nullable=False)
