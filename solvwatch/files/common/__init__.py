"""What every reader takes and yields: options, the mapping file, records and faults."""
