"""How the tests are dealt out to processes, so that all of these end at about the same time."""

from xdist.scheduler import LoadFileScheduling

METHODS = "tests/solver/methods/"
LONGEST_FIRST = (
    METHODS,
    "tests/runs/",
    "tests/browser/",
    "tests/solver/",
    "tests/cli/",
    "tests/api/",
    "tests/analysis/",
)


def rank(test):
    """Short files come last, where they fill the gaps."""
    return next((at for at, folder in enumerate(LONGEST_FIRST) if test.nodeid.startswith(folder)), len(LONGEST_FIRST))


class Scheduling(LoadFileScheduling):
    """A file to a process. The methods' files share one, or several would compile the same kernels at once."""

    def _split_scope(self, nodeid):
        return METHODS if nodeid.startswith(METHODS) else super()._split_scope(nodeid)
