"""Trial balances (Summen- und Saldenlisten): from the printed list to positions and own funds."""
