"""What the commands, the API and the service share: dates, errors, logs and signals."""
