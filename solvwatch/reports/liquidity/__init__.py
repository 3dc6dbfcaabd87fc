"""Forms LV 1 and LV 2 of LiqV § 11."""
