"""The tables of users, their logins and API keys. They hold hashes of secrets, and never a secret."""

from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column

from taktline.store.tables.base import Base

Role = Literal["viewer", "engineer", "administrator"]
"""Each may do all that those before it may."""
KeyRole = Literal["viewer", "engineer"]


class Account(Base):
    """What a user and an API key have in common. No two of a kind differ only in the case of their names."""

    __abstract__ = True

    id: Mapped[str] = mapped_column(primary_key=True, sort_order=-1)
    name: Mapped[str]
    folded_name: Mapped[str] = mapped_column(unique=True)
    role: Mapped[Role] = mapped_column(Text)
    created_at: Mapped[datetime]
    created_by: Mapped[str | None]
    used_at: Mapped[datetime | None]


class UserRow(Account):
    __tablename__ = "users"

    password_hash: Mapped[str]


class ApiKeyRow(Account):
    """`ending` is the last characters of the key, by which its holder can tell it from others."""

    __tablename__ = "api_keys"

    token_hash: Mapped[str] = mapped_column(unique=True)
    ending: Mapped[str]


class LoginRow(Base):
    """A browser in which a user is logged in."""

    __tablename__ = "logins"

    token_hash: Mapped[str] = mapped_column(primary_key=True)
    user_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    created_at: Mapped[datetime]
    used_at: Mapped[datetime]


class FailedLoginRow(Base):
    """A wrong password of the last minutes. The name is hashed, since people type passwords into that field."""

    __tablename__ = "failed_logins"

    id: Mapped[str] = mapped_column(primary_key=True)
    name_hash: Mapped[str]
    address: Mapped[str]
    created_at: Mapped[datetime]
