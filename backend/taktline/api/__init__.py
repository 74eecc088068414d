"""The REST API and the browser app. Nothing here may import numba: searches run in workers."""
