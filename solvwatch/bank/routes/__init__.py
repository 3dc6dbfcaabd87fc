"""One module for each topic, with its `router`."""
