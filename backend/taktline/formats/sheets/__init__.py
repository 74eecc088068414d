"""Reading a line from spreadsheets: from bytes to a grid, to a table with columns and rows, to tasks."""
