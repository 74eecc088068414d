"""The tables of users, their logins and API keys."""
