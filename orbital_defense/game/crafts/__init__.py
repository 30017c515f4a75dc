"""The kinds of craft that a defender can be, one to a file."""
