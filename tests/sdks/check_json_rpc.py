"""The client finds a negative code, and the id that it sent."""

import requests
from jsonrpcclient import Error, parse, request, request_uuid

from expect import ORIGIN, equal

for call in [request("sum"), request("sum"), request_uuid("sum")]:
    response = requests.post(f"{ORIGIN}/rpc", json=call)
    equal((response.status_code, response.json()["jsonrpc"]), (200, "2.0"))
    equal(parse(response.json()), Error(-32601, "Method not found", {"method": "sum"}, call["id"]))

response = requests.post(f"{ORIGIN}/no-such-path", json=request("sum"))
equal(response.status_code, 404)
equal(parse(response.json()), Error(-32600, "Invalid Request", None, None))
