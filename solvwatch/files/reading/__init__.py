"""From files to a load: choose each reader, check what it yields, and answer for the whole."""
