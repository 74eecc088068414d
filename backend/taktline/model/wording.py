"""A rule in words."""

from taktline.model.line import Rule


def shared_place(rule: Rule) -> str:
    """What the tasks of a `together` or an `apart` rule do or do not share."""
    return "an operator" if rule.effective_scope == "operator" else "a station"


def demand_of(rule: Rule) -> str:
    """What a binding rule asks of its tasks, as it follows "they must"."""
    if rule.type == "synchronous":
        return "start together"
    if rule.type == "distance":
        return f"be {distance_of(rule)} apart{', with no work between them' if rule.empty else ''}"
    return f"{'' if rule.type == 'together' else 'not '}share {shared_place(rule)}"


def distance_of(rule: Rule) -> str:
    """How far apart a `distance` rule wants its tasks."""
    least, most = rule.min or 0, rule.max
    if most is not None and least < most:
        return f"{least} to {most} stations"
    if most is None and not least:
        return "any number of stations"
    return f"{'at least ' if most is None else ''}{least} station{'' if least == 1 else 's'}"
