import pytest
from support import programs


@pytest.fixture(autouse=True)
def no_program_is_left():
    yield
    assert programs() == []
