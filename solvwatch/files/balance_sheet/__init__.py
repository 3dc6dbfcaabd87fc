"""The balance sheet in the Formblatt of the JAbschlWUV."""
