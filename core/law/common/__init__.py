"""Mechanisms that regimes share. A regime brings the tables and the paragraphs."""
