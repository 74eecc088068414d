"""`taktline user` and `taktline key`."""

import typer

users = typer.Typer(help="Manage the accounts of people.")
keys = typer.Typer(help="Manage the API keys of plant systems.")
