"""Flight school: its list of lessons, and what is shown round one."""
