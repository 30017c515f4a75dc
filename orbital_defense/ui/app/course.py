"""The modes that a newcomer plays through: first the one that teaches, and then the main one."""

LESSONS, MAIN = "school", "campaign"
