package dev.thaw.engine;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.command.CommandException;
import dev.thaw.memory.Heap;
import dev.thaw.resp.Request;
import java.util.ArrayList;
import java.util.List;

/** The requests that clients have sent to an embedded server, for its tests to assert on. */
final class ReceivedRequests {
    private static final int HEAP_SHARE = 64;

    private final List<List<Bytes>> requests = new ArrayList<>();
    // The bytes that may still be kept. Below zero, a request has been left out or none is being kept.
    private long room = -1;

    /** Forgets what was kept, and keeps what comes from now on. */
    void restart(Heap heap) {
        requests.clear();
        room = heap.capacity() / HEAP_SHARE;
    }

    void add(Client client, List<Request> received) {
        if (room < 0 || client.isLink() || client.is(Client.Flag.LOCAL)) {
            return;
        }
        for (Request request : received) {
            room -= request.weight() + Request.WEIGHT_OF_WORD;
            if (room < 0) {
                requests.clear();
                return;
            }
            requests.add(request.words().stream().map(Bytes::compact).toList());
        }
    }

    List<List<Bytes>> all() {
        CommandException.check(
                room >= 0,
                "More has been received than fits in a 64th of the heap; call clearReceived() just before the commands to assert on.");
        return List.copyOf(requests);
    }
}
