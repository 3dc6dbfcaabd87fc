"""Reaching the Redis server: its address, what is demanded of it, and the format that it holds."""
