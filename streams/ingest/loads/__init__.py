"""Loads: from their parts on the topic to one journal entry, and back."""
