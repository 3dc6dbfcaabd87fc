"""The figures of §§ 232 to 268 and of tables 11, 18 and 28, in per cent."""

from fractions import Fraction

from core.law.solvv.standardised.tables import SECURITISATION_BY_STEP

FULL_PCT = 1250
CAPITAL_RATIO_PCT = 8
PAST_DUE_PCT = 150
ABCP_FLOOR_PCT = 100
MEZZANINE_HELD_PCT = 50
FIRST_LOSS_HELD_PCT = 20
SCALING = Fraction(106, 100)
GRANULAR_FROM = 6
FORMULA_FLOOR_PCT = 7
RESECURITISATION_FLOOR_PCT = 20
SMALL_SHARE = Fraction(3, 100)
SIMPLIFIED_LGD = Fraction(1, 2)
TRAPPING_MARGIN_PCT = Fraction(9, 2)
LONGEST_YEARS = Fraction(5)
SHORTEST_YEARS = Fraction(1, 4)

# Table 11, by step. The fourth is for long-term ratings only.
STANDARDISED = SECURITISATION_BY_STEP[:4]
STANDARDISED_RESECURITISATION = (40, 100, 225, 650)

# Table 18, by long-term step.
SENIOR = (7, 8, 10, 12, 20, 35, 60, 100, 250, 425, 650)
NOT_SENIOR = (12, 15, 18, 20, 35, 50, 75, 100, 250, 425, 650)
NOT_GRANULAR = (20, 25, 35, 35, 35, 50, 75, 100, 250, 425, 650)
SENIOR_RESECURITISATION = (20, 25, 35, 40, 60, 100, 150, 200, 300, 500, 750)
OTHER_RESECURITISATION = (30, 40, 50, 65, 100, 150, 225, 350, 500, 650, 850)
LONG_TERM_STEP = {1: 1, 2: 4, 3: 7}

# Table 28: from this excess spread in per cent of the trapping point, controlled and uncontrolled.
EARLY_AMORTISATION = ((Fraction("133.33"), 0, 0), (100, 1, 5), (75, 2, 15), (50, 10, 50), (25, 20, 100))
LOWEST_SPREAD = (40, 100)
WITHOUT_SPREAD = (90, 100)
