"""The endless mode in the window."""
