"""A file as bytes, text, cells or XML, before anything in it is understood."""
