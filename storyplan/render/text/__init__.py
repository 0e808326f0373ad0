"""Any string as glyphs: fonts, direction and line breaks."""
