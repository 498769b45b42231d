package dev.thaw.embedded;

import dev.thaw.server.actor.ServerException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Picks ports before anything listens on them, since the nodes of a cluster must be told each other's. They lie below
 * the range from which the system hands out ports, so no connection takes one before its node does, or while that is down.
 */
public final class FreePorts {
    private static final int FIRST = 20_000;
    private static final int END = 32_000;

    private FreePorts() {}

    public static List<Integer> pick(int count) throws ServerException {
        List<Integer> ports = ThreadLocalRandom.current()
                .ints(END - FIRST, FIRST, END)
                .distinct()
                .filter(FreePorts::isFree)
                .limit(count)
                .boxed()
                .toList();
        if (ports.size() < count) {
            throw new ServerException("There are not " + count + " free ports between " + FIRST + " and " + END
                    + "; ask for fewer nodes.");
        }
        return ports;
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (IOException taken) {
            return false;
        }
    }
}
