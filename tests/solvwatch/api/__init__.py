"""A package, so that the shared monitor stops when its tests are done."""
