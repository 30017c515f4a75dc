"""The window, input and sound: the only code that uses pygame."""
