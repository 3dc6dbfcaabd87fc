"""A regime run on a book: in full, live, and on the events that still matter."""
