"""One module per file format, found by itself. A name that starts with `_` is a helper, not a format.

Each has `NAME`, `recognises(source) -> bool`, which judges by content, and
`read(source, options) -> Iterator[Record | Fault]`. `read` may also yield any other `Item`, or raise
`Refused` for a fault of the whole file. A format that sets `GENERIC = True` is asked after the others.
One that can yield a large file as `TextRows` also has `read_in_columns`, which a reading in bulk calls.
"""
