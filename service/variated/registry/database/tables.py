"""Today's schema. A change here needs a migration, and a test holds the two together."""

from typing import Any

import orjson
from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Dialect,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    TypeDecorator,
)

SCHEMA_VERSION = "2"


class JsonText(TypeDecorator[Any]):
    """JSON in one spelling, so that SQL can compare it. It escapes NUL, which PostgreSQL cannot store."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: Any, dialect: Dialect) -> str:
        return orjson.dumps(value, option=orjson.OPT_SORT_KEYS).decode()

    def process_result_value(self, value: Any, dialect: Dialect) -> Any:
        return None if value is None else orjson.loads(value)


# Byte order, as in SQLite, whatever the locale of the database.
_BYTE_ORDERED = Text().with_variant(Text(collation="C"), "postgresql")

metadata = MetaData()

streams = Table(
    "variated_streams",
    metadata,
    Column("id", BigInteger, primary_key=True, autoincrement=False),
    Column("owner", _BYTE_ORDERED, nullable=False),
    Column("name", _BYTE_ORDERED, nullable=False),
    Column("address", JsonText, nullable=False),
    Column("shared", Boolean, nullable=False),
    Column("first_substream", BigInteger, nullable=False),
    Column("description", JsonText, nullable=False),
    Column("created", BigInteger, nullable=False),
    Column("substream", BigInteger, nullable=False),
    Column("offset", BigInteger, nullable=False),
    Column("draws", BigInteger, nullable=False),
    Column("turn", BigInteger),
    Column("expires", BigInteger),
    Column("stream_name", JsonText),
    Index("variated_streams_name", "owner", "name", unique=True),
    Index("variated_streams_address", "owner", "address"),
    Index("variated_streams_expires", "expires"),
)

draws = Table(
    "variated_draws",
    metadata,
    Column("stream_id", BigInteger, primary_key=True),
    Column("draw", BigInteger, primary_key=True),
    Column("substream", BigInteger, nullable=False),
    Column("offset", BigInteger, nullable=False),
    Column("next_offset", BigInteger, nullable=False),
    Column("time", BigInteger, nullable=False),
    Column("order_size", Integer, nullable=False),
    Column("order", Text, nullable=False),
)

receipts = Table(
    "variated_receipts",
    metadata,
    Column("stream_id", BigInteger, primary_key=True),
    Column("key", _BYTE_ORDERED, primary_key=True),
    Column("fingerprint", LargeBinary, nullable=False),
    Column("draw", BigInteger, nullable=False),
    Column("substream", BigInteger, nullable=False),
    Column("offset", BigInteger, nullable=False),
    Column("time", BigInteger, nullable=False),
    Index("variated_receipts_time", "time"),
)

studies = Table(
    "variated_studies",
    metadata,
    Column("id", BigInteger, primary_key=True, autoincrement=False),
    Column("owner", _BYTE_ORDERED, nullable=False),
    Column("name", _BYTE_ORDERED, nullable=False),
    Column("latest", Integer, nullable=False),
    Column("expires", BigInteger),
    Index("variated_studies_name", "owner", "name", unique=True),
    Index("variated_studies_expires", "expires"),
)

versions = Table(
    "variated_study_versions",
    metadata,
    Column("study_id", BigInteger, primary_key=True),
    Column("version", Integer, primary_key=True),
    Column("digest", Text, nullable=False),
    Column("seed", BigInteger, nullable=False),
    Column("description", JsonText, nullable=False),
    Column("created", BigInteger, nullable=False),
    Column("document", Text, nullable=False),
)
