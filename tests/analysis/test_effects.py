import numpy as np
import pytest

from taktline.analysis.effects import main_effect, t_quantile

A_HIGH = np.array([False, False, True, True])
B_HIGH = np.array([False, True, False, True])


@pytest.mark.parametrize(("freedom", "tabled"), [(1, 12.706), (2, 4.303), (4, 2.776), (30, 2.042), (5000, 1.960)])
def test_the_quantiles_of_t_match_the_tables(freedom, tabled):
    assert t_quantile(freedom) == pytest.approx(tabled, abs=1e-3)


def test_a_worked_effect_with_its_standard_error():
    # The three seeds give effects of 3, 4 and 5: their mean is 4, their deviation 1, and its error 1 / sqrt(3).
    blocks = np.array([[10, 12, 13, 15], [20, 20, 23, 25], [9, 11, 15, 15]], dtype=float)
    found = main_effect("a", A_HIGH, [blocks])
    assert (found.effect, found.significant) == (4, True)
    assert found.at_low == pytest.approx(82 / 6)
    assert found.standard_error == pytest.approx(3**-0.5)
    assert found.margin == pytest.approx(4.303 * 3**-0.5, abs=1e-3)


def test_one_replication_shows_an_effect_but_does_not_vouch_for_it():
    found = main_effect("a", A_HIGH, [np.array([[1.0, 1, 9, 9]])])
    assert (found.effect, found.standard_error, found.significant) == (8, None, False)


def test_noise_passes_for_an_effect_one_time_in_twenty():
    rng = np.random.default_rng(0)
    alarms = found = 0
    for _ in range(600):  # Two lines of unlike size and scatter, on which only `a` matters.
        lines = [size + 4 * A_HIGH + rng.normal(0, noise, (4, 4)) for size, noise in ((10, 0.3), (500, 2))]
        alarms += main_effect("b", B_HIGH, lines).significant
        found += main_effect("a", A_HIGH, lines).significant
    assert 15 <= alarms <= 45
    assert found > 570
