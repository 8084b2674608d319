"""Hosts in network namespaces of their own, joined by a switch that leads nowhere else."""

import json
import shutil
import subprocess


def obstacle():
    """Returns why this machine cannot make such a network, or None if it can."""
    for program in "unshare", "nsenter", "ip", "nft":
        if not shutil.which(program):
            return f"{program} is not on the PATH; install util-linux, iproute2 and nftables"
    script = "ip link add name switch type bridge && nft add table ip faults"
    probe = subprocess.run(["unshare", "--net", "sh", "-c", script], capture_output=True, text=True)
    if probe.returncode:
        return f"cannot make network namespaces, which takes root: {probe.stderr.strip()}"
    return None


class Namespace:
    """Lasts while a process is in it. It has no name, so nothing is left to remove."""

    def __init__(self):
        self.holder = subprocess.Popen(
            ["unshare", "--net", "sh", "-c", "echo ready; exec cat"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        assert self.holder.stdout.readline() == b"ready\n"

    def inside(self, *command):
        return ["nsenter", f"--net=/proc/{self.holder.pid}/ns/net", *command]

    def run(self, *command, script=None):
        return subprocess.check_output(self.inside(*command), input=script, text=True)

    def ip(self, *lines):
        self.run("ip", "-batch", "-", script="\n".join(lines) + "\n")

    def close(self):
        self.holder.communicate()


class Host(Namespace):
    """Its faults hit only what comes from other hosts."""

    address = None

    def faults(self, loss, cut=()):
        """Drops `loss` percent of the packets, and all from the hosts in `cut`."""
        rules = [f"ip saddr {host.address} drop" for host in cut]
        rules += [
            "counter name offered",
            f"numgen random mod 100 < {loss} counter name lost drop",
        ]
        others = f"iifname eth0 ip saddr != {self.address}"
        lines = [
            "add table ip faults",
            "add counter ip faults offered",
            "add counter ip faults lost",
            # Before fragments are put together, so that a large message runs each one's risk.
            "add chain ip faults in { type filter hook prerouting priority -450; }",
            "flush chain ip faults in",
            *(f"add rule ip faults in {others} {rule}" for rule in rules),
        ]
        self.run("nft", "-f", "-", script="\n".join(lines) + "\n")

    def packets(self):
        """Returns the counts of packets `offered` by other hosts, and `lost` by chance."""
        listed = json.loads(self.run("nft", "-j", "list", "counters"))["nftables"]
        return {c["counter"]["name"]: c["counter"]["packets"] for c in listed if "counter" in c}


class Network:
    def __init__(self):
        self.hosts = []
        self.switch = Namespace()
        self.switch.ip("link add name switch up type bridge mcast_snooping 0")

    def host(self):
        host = Host()
        self.hosts.append(host)
        port, host.address = f"port{len(self.hosts)}", f"192.0.2.{len(self.hosts)}"
        self.switch.ip(
            f"link add name {port} type veth peer name eth0 netns {host.holder.pid}",
            f"link set {port} master switch up",
        )
        host.ip(
            "link set lo up",
            f"address add {host.address}/24 dev eth0",
            "link set eth0 up",
            "route add 224.0.0.0/4 dev eth0",
        )
        return host

    def close(self):
        for namespace in *self.hosts, self.switch:
            namespace.close()
