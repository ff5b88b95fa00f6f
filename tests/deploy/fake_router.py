#!/usr/bin/env python3
"""A NAT-PMP router that gives any address as its own, and these result codes to mappings.

miniupnpd hides an address that is not public, and tries 65,535 ports before it refuses.
"""

import itertools
import socket
import struct
import sys

listen_address, own_address, *mapping_results = sys.argv[1:]
results = itertools.cycle(map(int, mapping_results))
with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as server:
    server.bind((listen_address, 5351))
    print("ready", flush=True)
    while True:
        request, client = server.recvfrom(12)
        result = next(results) if request[1] else 0
        header = struct.pack("!BBHI", 0, 128 + request[1], result, 0)
        server.sendto(header + (request[4:] or socket.inet_aton(own_address)), client)
