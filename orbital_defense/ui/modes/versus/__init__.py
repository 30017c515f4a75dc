"""Versus: joining, the rounds of a match, and their results."""
