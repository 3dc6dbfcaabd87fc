from dataclasses import replace

import pytest

from solvwatch.files.common.summaries import RefusedFiles
from solvwatch.files.reading.events import Reading
from solvwatch.files.sources.source import Source
from tests.solvwatch.files.bank_files import options

ROWS = [*(f"p{n};cash;x{n};2026-03-31" for n in range(2000)), "odd;csah;1;2026-03-31", "ok;cash;1;2026-03-31"]
TABLE = "\n".join(["id;kind;amount;at", *ROWS]).encode()


def test_thousands_of_faults_are_counted_and_do_not_hide_the_odd_one():
    with pytest.raises(RefusedFiles) as refusal:
        list(Reading([Source("t.csv", TABLE)], options()))
    lines = str(refusal.value).splitlines()
    assert (len(refusal.value.faults), len(lines)) == (2001, 6)
    assert "1,997 more" in lines[3]
    assert "csah" in lines[4]


def test_thousands_of_skipped_rows_are_a_few_gaps():
    reading = Reading([Source("t.csv", TABLE)], replace(options(), skip_bad_rows=True))
    assert (len(list(reading)), len(reading.skipped), len(reading.gaps())) == (1, 2001, 6)
