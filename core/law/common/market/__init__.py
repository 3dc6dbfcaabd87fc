"""Market risk: currencies, commodities and other portfolios."""
