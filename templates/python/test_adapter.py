from sparsecheck import assert_conforms


def test_conforms() -> None:
    """Replays tests/corpus, and then tries new traces."""
    assert_conforms("adapter.py")
