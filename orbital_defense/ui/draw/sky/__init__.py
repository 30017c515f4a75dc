"""What lies behind the game: space, the Sun and the planet."""
