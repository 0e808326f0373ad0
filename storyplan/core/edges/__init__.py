"""Edge stories: a scene for each edge, places that need few scenes, and an order of telling."""
