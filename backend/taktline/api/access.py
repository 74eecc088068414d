"""Who is calling."""

from typing import Annotated

from fastapi import Depends


async def _author() -> str | None:
    return None


Author = Annotated[str | None, Depends(_author)]
"""The name of the user or the API key behind a request. None where there are no accounts."""
