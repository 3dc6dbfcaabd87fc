"""The Wohnungsunternehmen-Solvabilitätsverordnung. A bare § in this package is one of its paragraphs."""
