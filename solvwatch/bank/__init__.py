"""The reports, routes, commands and panel of the repealed bank regime, registered in `regimes.py`."""
