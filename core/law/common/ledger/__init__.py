"""What the ledger holds on a day: balances, terms, open trades and running derivatives."""
