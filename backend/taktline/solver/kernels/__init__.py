"""What every method is built on: the problem's arrays, timing, rules, placement and the scoring of whole balances."""
