import pytest

from stalbp_desktop.files.examples import read_example
from stalbp_desktop.ui import background
from stalbp_desktop.ui.document import Document


@pytest.fixture
def engine_document(qapp):
    return Document(read_example("engine"))


@pytest.fixture(autouse=True)
def no_work_outlives_a_test():
    yield
    background.stop_all()
