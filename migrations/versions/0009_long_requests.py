"""Requests that are answered from the queue."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    sender = sa.ForeignKey("users.id", ondelete="CASCADE")
    op.create_table(
        "long_requests",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("user_id", sa.Integer(), sender, nullable=False, index=True),
        sa.Column("ticket", sa.Text(), nullable=False, unique=True),
        sa.Column("sent", sa.JSON(), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("only_reads", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("asked_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("touched_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("share", sa.Double()),
        sa.Column("answer", sa.JSON()),
        sa.Column("body", sa.LargeBinary()),
    )
