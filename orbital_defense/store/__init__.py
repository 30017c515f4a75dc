"""What lives on disk: levels, and the player's own files."""
