"""Many events of one type as typed columns. Only `checks`, `scalars` and `json_lines` import polars."""
