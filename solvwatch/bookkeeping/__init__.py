"""The monthly routine: an entity's set-up, its kept mappings, and the look at an upload before it counts."""
