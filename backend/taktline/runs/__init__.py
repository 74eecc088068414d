"""The life of a run. The database is the truth; a queue only tells a worker which run to claim."""
