"""The running monitor: the Faust app, and the duties of each entity that it assesses."""
