"""What is drawn inside one panel, and at what scale."""
