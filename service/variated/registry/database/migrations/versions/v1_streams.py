"""Streams, their ledgers, and the receipts of idempotency keys."""

from alembic import op
from sqlalchemy import BigInteger, Boolean, Column, Integer, LargeBinary, Text

revision = "1"
down_revision = None


def upgrade() -> None:
    byte_ordered = Text().with_variant(Text(collation="C"), "postgresql")
    op.create_table(
        "variated_streams",
        Column("id", BigInteger, primary_key=True, autoincrement=False),
        Column("owner", byte_ordered, nullable=False),
        Column("name", byte_ordered, nullable=False),
        Column("address", Text, nullable=False),
        Column("shared", Boolean, nullable=False),
        *_numbers("first_substream"),
        Column("description", Text, nullable=False),
        *_numbers("created", "substream", "offset", "draws"),
        Column("turn", BigInteger),
        Column("expires", BigInteger),
    )
    op.create_index("variated_streams_name", "variated_streams", ["owner", "name"], unique=True)
    op.create_index("variated_streams_address", "variated_streams", ["owner", "address"])
    op.create_index("variated_streams_expires", "variated_streams", ["expires"])
    op.create_table(
        "variated_draws",
        Column("stream_id", BigInteger, primary_key=True),
        Column("draw", BigInteger, primary_key=True),
        *_numbers("substream", "offset", "next_offset", "time"),
        Column("order_size", Integer, nullable=False),
        Column("order", Text, nullable=False),
    )
    op.create_table(
        "variated_receipts",
        Column("stream_id", BigInteger, primary_key=True),
        Column("key", byte_ordered, primary_key=True),
        Column("fingerprint", LargeBinary, nullable=False),
        *_numbers("draw", "substream", "offset", "time"),
    )
    op.create_index("variated_receipts_time", "variated_receipts", ["time"])


def _numbers(*names: str) -> list[Column[int]]:
    return [Column(name, BigInteger, nullable=False) for name in names]
