import pytest

from simlib.plots.live import LiveFigure


@pytest.fixture
def unpainted(monkeypatch):
    """Panels make their artists, but neither a layout nor pixels, which take most of the time."""
    monkeypatch.setattr(LiveFigure, "_arrange", lambda live: None)
    monkeypatch.setattr(LiveFigure, "png", lambda live, dpi=None: b"")
