"""What is due: which notice or alert a close, a status or a silence calls for, and when it may leave."""
