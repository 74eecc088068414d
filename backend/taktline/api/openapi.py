"""Prints the OpenAPI file, without a database: `python -m taktline.api.openapi`."""

import json

from taktline.api.app import described_app

if __name__ == "__main__":
    print(json.dumps(described_app().openapi(), indent=2))
