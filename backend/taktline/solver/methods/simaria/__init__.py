"""The procedures of Simaria (2006), and the two priority-rule heuristics that share their construction."""
