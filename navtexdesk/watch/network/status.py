"""What the bridge interface tells people about itself."""

from dataclasses import dataclass

from navtexdesk.devices.ports.spec import PortSpec
from navtexdesk.devices.ports.thread import PortStatus
from navtexdesk.store.store import Store

PART = "network"


@dataclass(frozen=True)
class NetworkStatus:
    """In `watch.status.parts["network"]`."""

    ports: tuple[PortStatus, ...]


def published_ports(store: Store) -> dict[PortSpec, PortStatus]:
    """Those of the receiver that is running on this store, in any process; empty if there is none."""
    rows = (store.running.status() or {}).get("parts", {}).get(PART, {}).get("ports", [])
    statuses = (PortStatus(**row | {"spec": PortSpec(**row["spec"])}) for row in rows)
    return {status.spec: status for status in statuses}
