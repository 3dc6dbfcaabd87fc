import pytest

from solvwatch.api.languages import language_of


@pytest.mark.parametrize(
    ("query", "header", "expected"),
    [
        ("", "", "en"),
        ("", "de", "de"),
        ("", "de-AT,de;q=0.9,en;q=0.8", "de"),
        ("", "en-GB, de;q=0.5", "en"),
        ("", "fr, en;q=0.2, DE;q=0.7", "de"),
        ("", "de;q=0", "en"),
        ("", "de;q=much, *", "en"),
        ("lang=de", "en", "de"),
        ("lang=en", "de", "en"),
    ],
)
def test_the_parameter_outranks_the_header_and_english_is_the_default(query, header, expected):
    scope = {"query_string": query.encode(), "headers": [(b"accept-language", header.encode())]}
    assert language_of(scope) == expected
