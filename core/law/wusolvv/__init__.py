"""The Wohnungsunternehmen-Solvabilitätsverordnung. A bare § in this package is one of its paragraphs.

Every figure holds from 1 January 2014 (§ 69). One that has changed since is a `Dated`.
"""
