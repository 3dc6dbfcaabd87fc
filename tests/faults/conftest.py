import pytest

pytest.register_assert_rewrite(
    "tests.faults.records",
    "tests.faults.verdict",
    "tests.faults.installation",
    "tests.faults.mayhem",
    "tests.faults.mishaps",
)
