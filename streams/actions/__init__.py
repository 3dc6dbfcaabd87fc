"""What a person has a running monitor do."""
