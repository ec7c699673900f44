"""Lists a running node's parameters, topics and services, as `surface` lists the rest."""

from rcl_interfaces.srv import DescribeParameters, GetParameters, ListParameters
from rclpy.parameter import parameter_value_to_python
from rclpy.qos import DurabilityPolicy, ReliabilityPolicy

_CLIENTS, _TRIES = 40, 50  # ten minutes, which only end a hang


def _ask(probe, service, kind, **request):
    """Asked again, and then by a new client, as the reply's way back is discovered separately."""
    for _ in range(_CLIENTS):
        client, asked = probe.node.create_client(kind, service), []
        for _ in range(_TRIES):
            if client.service_is_ready():
                asked.append(client.call_async(kind.Request(**request)))
            probe.pause(0.3)
            if answers := [each.result() for each in asked if each.done()]:
                return answers[0]
        probe.node.destroy_client(client)
    raise AssertionError(f"{service} does not answer")


def parameter_of(probe, node, name):
    values = _ask(probe, f"{node}/get_parameters", GetParameters, names=[name]).values
    return parameter_value_to_python(values[0]) if values else None


def parameters_of(probe, node):
    names = _ask(probe, f"{node}/list_parameters", ListParameters).result.names
    described = _ask(probe, f"{node}/describe_parameters", DescribeParameters, names=names)
    for name, each in sorted(zip(names, described.descriptors, strict=True), key=lambda x: x[0]):
        yield f"parameter {name}"
        if (values := each.additional_constraints).startswith("one of "):
            choices = values.removeprefix("one of ").split(", or ")[0].split(", ")
            yield from (f"parameter {name}:={choice}" for choice in choices)


def graph_of(probe, node):
    """Delivery is listed where a change would part the node from its peers."""
    seen, here = probe.node, probe.namespace

    def own(endpoints):
        return [each for each in endpoints if (each.node_name, each.node_namespace) == (node, here)]

    for name, kinds in sorted(seen.get_service_names_and_types()):
        if name.startswith(f"{here}/{node}/"):
            yield f"serves {name.removeprefix(here + '/')} {kinds[0]}"
    for topic, _ in sorted(seen.get_topic_names_and_types()):
        name = topic.removeprefix(here + "/")
        for each in own(seen.get_publishers_info_by_topic(topic)):
            latched = each.qos_profile.durability == DurabilityPolicy.TRANSIENT_LOCAL
            reliable = each.qos_profile.reliability == ReliabilityPolicy.RELIABLE
            yield f"publishes {name} {each.topic_type}"
            yield from [f"publishes {name} latched"] * latched
            yield from [f"publishes {name} reliably"] * reliable
        for each in own(seen.get_subscriptions_info_by_topic(topic)):
            latched = each.qos_profile.durability == DurabilityPolicy.TRANSIENT_LOCAL
            reliable = each.qos_profile.reliability == ReliabilityPolicy.RELIABLE
            yield f"hears {name} {each.topic_type}"
            yield f"hears {name} {'latched' if latched else 'volatile'}"
            yield from [f"hears {name} best-effort"] * (not reliable)
