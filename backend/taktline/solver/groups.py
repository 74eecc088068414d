"""Groups that overlap are one group."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

Member = TypeVar("Member", bound=Hashable)


def merged_groups(groups: Iterable[Iterable[Member]]) -> list[list[Member]]:
    """Join the groups that share a member, directly or through others."""
    group_of: dict[Member, list[Member]] = {}
    for members in groups:
        joint: list[Member] | None = None
        for member in members:
            own = group_of.setdefault(member, [member])
            if joint is None:
                joint = own
            elif own is not joint:
                joint.extend(own)
                group_of.update(dict.fromkeys(own, joint))
    return list({id(group): group for group in group_of.values()}.values())
