"""The peers' models must be right, or a comparison with them means nothing."""

import pytest

from benchmarks.compare import score
from benchmarks.generated import planted
from taktline import Judge, Line, Request, parse


@pytest.mark.parametrize(("peer", "package"), [("cabs", "didppy"), ("cp-sat", "ortools")])
@pytest.mark.parametrize("takt", [700, 1000, 1300])
def test_a_peer_proves_what_auto_proves(peer, package, takt):
    pytest.importorskip(package)
    judge = Judge(parse(Line, planted(5, 3, takt, idle=30, reach=3) | {"takt": takt}))
    ours, theirs = (score(judge, name, Request(then=[], threads=1, time_limit=60)) for name in ("auto", peer))
    assert (theirs.operators, theirs.proven) == (ours.operators, True)
