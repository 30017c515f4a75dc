"""One match: its pilots, its set-up, its recording, and running it again."""
