"""The messages themselves, and the words and preferences that policy, letters and channels share."""
