"""The Wohnungsunternehmen-Solvabilitätsverordnung. A bare § in this package is one of its paragraphs.

Every figure holds from 1 January 2014 (§ 69). Only the relief of § 68 has an end, 31 December 2015.
"""
