import sys
from pathlib import Path

# The copy of sparsecheck's front end is there.
sys.path.insert(0, str(Path(__file__).parents[1]))

from sparsecheck import assert_conforms


def test_conforms() -> None:
    """Replays tests/corpus, and then tries new traces."""
    assert_conforms("adapter.py")
