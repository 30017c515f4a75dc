"""What each mode adds to a match."""
