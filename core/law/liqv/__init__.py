"""Liquidity under KWG § 51b and the LiqV. A bare § in this folder is the LiqV."""
