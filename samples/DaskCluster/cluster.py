"""Connects a sample to the Dask scheduler that its command line names, or to a cluster of its own."""

import argparse
from typing import Any, Optional

from distributed import Client


def connect(description: Optional[str]) -> Any:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("scheduler", nargs="?", help="such as tcp://127.0.0.1:8786; without it, two workers start here")
    address = parser.parse_args().scheduler
    if address is None:
        return Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    try:
        return Client(address)
    except (OSError, ValueError) as error:
        parser.exit(1, f"Cannot reach a Dask scheduler at {address}: {error}\n")
