"""Studies with their versions, and the name that a stream's number was taken from."""

from alembic import op
from sqlalchemy import BigInteger, Column, Integer, Text

revision = "2"
down_revision = "1"


def upgrade() -> None:
    byte_ordered = Text().with_variant(Text(collation="C"), "postgresql")
    op.add_column("variated_streams", Column("stream_name", Text))
    op.create_table(
        "variated_studies",
        Column("id", BigInteger, primary_key=True, autoincrement=False),
        Column("owner", byte_ordered, nullable=False),
        Column("name", byte_ordered, nullable=False),
        Column("latest", Integer, nullable=False),
        Column("expires", BigInteger),
    )
    op.create_index("variated_studies_name", "variated_studies", ["owner", "name"], unique=True)
    op.create_index("variated_studies_expires", "variated_studies", ["expires"])
    op.create_table(
        "variated_study_versions",
        Column("study_id", BigInteger, primary_key=True),
        Column("version", Integer, primary_key=True),
        Column("digest", Text, nullable=False),
        Column("seed", BigInteger, nullable=False),
        Column("description", Text, nullable=False),
        Column("created", BigInteger, nullable=False),
        Column("document", Text, nullable=False),
    )
