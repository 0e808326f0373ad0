"""Panels put together: sheets, sequences of pictures, and their legends."""
