"""What a letter says under the repealed SolvV."""
