"""The player's page, scripts and drawings."""
