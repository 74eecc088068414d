"""Analyses, whose parts are runs, and who submitted a run."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "analyses",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("line_id", sa.Text(), nullable=False),
        sa.Column("line_revision", sa.Integer(), nullable=False),
        sa.Column("request", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("submitted_by", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["line_id", "line_revision"],
            ["snapshots.line_id", "snapshots.revision"],
            name="fk_analyses_snapshots",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("id", name="pk_analyses"),
    )
    op.create_index("ix_analyses_line_id_created_at", "analyses", ["line_id", "created_at"])
    with op.batch_alter_table("runs") as runs:
        runs.add_column(sa.Column("submitted_by", sa.Text(), nullable=True))
        runs.add_column(sa.Column("analysis_id", sa.Text(), nullable=True))
        runs.add_column(sa.Column("part", sa.Integer(), nullable=True))
        runs.create_foreign_key("fk_runs_analyses", "analyses", ["analysis_id"], ["id"], ondelete="CASCADE")
        runs.create_index("ix_runs_analysis_id", ["analysis_id"])
