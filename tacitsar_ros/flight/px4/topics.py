"""The names of PX4's DDS topics."""

import re
from typing import Any


def topic_name(namespace: str, direction: str, kind: Any) -> str:
    """Since PX4 1.16, a message class with a version above 0 has it in its topic's name."""
    words = re.sub(r"(?<!^)(?=[A-Z])", "_", kind.__name__).lower()
    version = getattr(kind, "MESSAGE_VERSION", 0)
    parts = (namespace.strip("/"), "fmu", direction, f"{words}_v{version}" if version else words)
    return "/" + "/".join(filter(None, parts))
