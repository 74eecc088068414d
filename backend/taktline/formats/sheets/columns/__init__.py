"""Telling what the columns of a task table hold."""
