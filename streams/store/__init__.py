"""Everything that is kept in Redis. `keys` is the map.

docs/maintainer/architecture.md gives the order of writes.
"""
