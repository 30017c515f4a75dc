"""What pygame does not offer of SDL and the desktop."""
