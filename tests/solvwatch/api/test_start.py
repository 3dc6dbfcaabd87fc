import subprocess
import sys

_START = """
import sys
from solvwatch.api.app import create_app
from solvwatch.service import serving
create_app(None)
print(*sys.modules)
"""


def test_the_start_loads_no_library_that_only_a_pdf_or_a_large_book_needs():
    loaded = subprocess.check_output([sys.executable, "-c", _START], text=True).split()
    assert "faust" in loaded
    assert {"reportlab", "polars", "scipy"}.isdisjoint(loaded)
