import pytest

from aetsolver import read_lp


@pytest.fixture
def read(tmp_path):
    def saved_and_read(content, name="plant.mps", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_lp(tmp_path / name, **options)

    return saved_and_read
