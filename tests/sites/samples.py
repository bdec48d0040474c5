"""Fetches each path, such as /sample3/0, and prints what that sample makes of the response."""

import json
import sys
from importlib import import_module

import requests

origin, *paths = sys.argv[1:]
results = [import_module(path.split("/")[1]).explain(requests.get(origin + path)) for path in paths]
print(json.dumps(results))
