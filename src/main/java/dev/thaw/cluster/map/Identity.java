package dev.thaw.cluster.map;

import dev.thaw.config.Address;
import java.time.Duration;

/**
 * A node's process, and where it is reached.
 *
 * @param id the node's, which outlives its processes
 * @param process new with each start, since a restarted node may have lost data
 * @param ip empty for a node with no peers that listens on every address
 * @param hostname empty unless it announces one
 * @param lease how long this process goes on serving after it has last reached a quorum
 */
public record Identity(String id, String process, String ip, String hostname, int port, int busPort, Duration lease) {
    public Address address() {
        return new Address(ip, port);
    }

    public Address busAddress() {
        return new Address(ip, busPort);
    }
}
