"""Each entity's journal as hash-chained files. docs/auditor/audit.md describes the format."""
