"""What labels say, how large they are, and where they go."""
