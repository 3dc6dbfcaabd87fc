"""The amounts are worked by hand in docs/bank/adequacy.md."""

import subprocess

from tests.support.service import COMMAND, PATIENCE_SECONDS, environment, group_is_gone


def test_the_example_bank_fails_both_tests_and_gets_its_letters(tmp_path):
    demo = subprocess.Popen(
        [*COMMAND, "demo", "--regime", "solvv"],
        cwd=tmp_path,
        env=environment(),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )
    try:
        output, errors = demo.communicate(timeout=PATIENCE_SECONDS)
    finally:
        demo.kill()

    assert (demo.returncode, errors) == (0, "")
    assert [" ".join(line.split()) for line in output.splitlines() if line.startswith(("2013-", "  §"))] == [
        "2013-03-18 compliant 8.74 % surplus EUR 820,000.00",
        "2013-03-19 warning 8.36 % surplus EUR 420,000.00",
        "2013-03-20 breach 6.93 % shortfall EUR 1,230,000.00",
        "§ 2(2) credit and operational risk: EUR 180,000.00 short",
        "§ 2(3) market risk: EUR 1,050,000.00 short",
    ]
    letters = [tmp_path / line.strip() for line in output.splitlines() if line.endswith(".pdf")]
    assert [letter.read_bytes()[:4] for letter in letters] == [b"%PDF"] * 2
    text = " ".join(letters[0].with_suffix(".txt").read_text().split())
    assert "Anzeige nach § 7 SolvV" in text
    assert "Absatz 2 SolvV wurden um 180.000,00 EUR" in text
    assert "Absatz 3 SolvV wurden um 1.050.000,00 EUR" in text
    assert group_is_gone(demo)
