"""The command line. Every start loads every command's module, so those import what is heavy inside the command."""
