"""Keyboard, mouse and pads, turned into presses and commands."""
