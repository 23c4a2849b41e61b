import pytest

import aetcheck
from aetcheck.experiments import folder
from aetcheck.reports.document import Document


@pytest.fixture
def no_figures(monkeypatch):
    """Drawing takes longer than everything else in a small experiment."""
    monkeypatch.setattr(folder, "outline", lambda title, _: Document(title, ()))


@pytest.fixture
def dry(tmp_path):
    """The rows of a dry run of a plan with this text, saved in tmp_path."""

    def rows(text, encoding="utf-8"):
        (tmp_path / "plan.toml").write_bytes(text.encode(encoding))
        return aetcheck.experiment(tmp_path / "plan.toml", dry_run=True).rows

    return rows


@pytest.fixture
def write_lp():
    """Saves max x + 2y with x + y <= limit and x + 3y <= 6. For 2 <= limit <= 6 the optimum is 3 + limit / 2."""

    def write(path, limit=4):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"Maximize\n obj: x + 2 y\nSubject To\n a: x + y <= {limit}\n b: x + 3 y <= 6\nEnd\n")

    return write
