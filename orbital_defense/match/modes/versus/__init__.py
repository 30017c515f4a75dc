"""Versus: rounds in which a person flies the attacker."""
