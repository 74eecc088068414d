import pytest

from taktline.formats import ImportOptions, read_file
from taktline.model import InputError


@pytest.fixture
def refusal():
    """The faults, in words, with which a file is refused."""

    def faults(name, contents, **options):
        with pytest.raises(InputError) as caught:
            read_file(name, contents.encode() if isinstance(contents, str) else contents, ImportOptions(**options))
        return [str(fault) for fault in caught.value.faults]

    return faults
