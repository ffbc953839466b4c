import pytest
from web_server import web_server


@pytest.fixture
def site():
    with web_server() as server:
        yield server


@pytest.fixture
def other_site():
    with web_server("127.0.0.2") as server:
        yield server
