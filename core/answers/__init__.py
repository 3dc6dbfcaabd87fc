"""Questions to a book: explanation, what-if, forecast and stress."""
