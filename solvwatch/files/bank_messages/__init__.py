"""What the readers of camt.053, FIX and sese.025 are built from."""
