import pytest
from hypothesis import given
from hypothesis import strategies as st

from stalbp_desktop.analysis.study import Distance, Ranking
from stalbp_desktop.analysis.topsis import closeness, dense_ranks
from stalbp_desktop.line import InputError

ROWS = [(6, 58.1, 9.3), (6, 52.9, 8.1), (7, 49.5, 7.2), (6, 54.4, 7.3), (5, 63.4, 7.55)]
both_distances = pytest.mark.parametrize("ranking", [Ranking(distance=d) for d in Distance])


@pytest.mark.parametrize(
    ("ranking", "expected"),
    [
        # From pymcdm 1.4.0: TOPSIS with vector normalisation and three cost criteria.
        (Ranking(), [0.433061959, 0.535520514, 0.354076903, 0.565530364, 0.734404677]),
        (Ranking((1, 2, 7)), [0.117792489, 0.580615749, 0.852759781, 0.875232509, 0.729571098]),
        # From SciPy 1.17.1: spatial.distance.mahalanobis with the weighted inverse covariance.
        (
            Ranking(distance="mahalanobis"),
            [0.469317956, 0.602062323, 0.382052344, 0.544116609, 0.590923127],
        ),
    ],
)
def test_agrees_with_independent_libraries(ranking, expected):
    assert closeness(ROWS, ranking) == pytest.approx(expected, abs=1e-8)


@both_distances
def test_one_row_or_rows_all_alike_are_closest(ranking):
    assert closeness([], ranking) == []
    assert closeness([(6, 50, 7)], ranking) == [1]
    assert closeness([(6, 0.1 + 0.2, 0), (6, 0.3, 0)], ranking) == [1, 1]


@both_distances
@pytest.mark.parametrize("flat", [0, 7.5])
def test_a_column_that_is_zero_or_constant_counts_for_nothing(ranking, flat):
    rows = [(6, mean, flat) for mean in (50, 52, 58)]
    assert closeness(rows, ranking) == pytest.approx([1, 0.75, 0])


@both_distances
def test_two_rows_make_a_singular_covariance_and_still_rank(ranking):
    assert closeness([(5, 50, 7), (6, 55, 8)], ranking) == pytest.approx([1, 0])


def test_rows_that_differ_only_where_the_weight_is_zero_tie():
    assert closeness([(6, 50, 7), (6, 55, 8)], Ranking((1, 0, 0))) == [1, 1]


def test_ties_share_a_rank_despite_float_noise():
    assert dense_ranks([0.3, 0.9, 0.1 + 0.2, 0.1]) == [2, 1, 2, 3]


@both_distances
@given(st.lists(st.tuples(*[st.integers(0, 9)] * 3), min_size=1, max_size=6))
def test_ranks_do_not_depend_on_the_unit_of_time(ranking, rows):
    in_minutes = [(stations, mean / 60, spread / 60) for stations, mean, spread in rows]
    scores = closeness(rows, ranking)
    assert all(0 <= score <= 1 for score in scores)
    assert dense_ranks(closeness(in_minutes, ranking)) == dense_ranks(scores)


@pytest.mark.parametrize("weights", [(0, 0, 0), (1, -1, 1), (1, 1), (1, 1, float("nan"))])
def test_useless_weights_are_refused(weights):
    with pytest.raises(InputError, match="three weights"):
        Ranking(weights)
