#!/usr/bin/env python3
"""A NAT-PMP router that gives any address as its own, and one result code for every mapping.

miniupnpd hides an address that is not public, and tries 65,535 ports before it refuses.
"""

import socket
import struct
import sys

listen_address, own_address, mapping_result = sys.argv[1:]
with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as server:
    server.bind((listen_address, 5351))
    print("ready", flush=True)
    while True:
        request, client = server.recvfrom(12)
        result = int(mapping_result) if request[1] else 0
        header = struct.pack("!BBHI", 0, 128 + request[1], result, 0)
        server.sendto(header + (request[4:] or socket.inet_aton(own_address)), client)
