"""A group of entities: its book holds copies of the events of its members."""
