package dev.thaw.client;

import dev.thaw.resp.Request;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * What a client has sent and the server has not yet acted on, in order: requests, then perhaps the end of its input.
 */
public final class PendingRequests {
    private final Queue<Request> requests = new ArrayDeque<>();
    private long weight;
    private boolean ended;
    private Optional<String> protocolError = Optional.empty();

    public void addAll(List<Request> more) {
        for (Request request : more) {
            requests.add(request);
            weight += request.weight();
        }
    }

    @Nullable
    public Request peek() {
        return requests.peek();
    }

    public void removeFirst() {
        weight -= requests.remove().weight();
    }

    void clear() {
        requests.clear();
        weight = 0;
    }

    public long weight() {
        return weight;
    }

    public void end(Optional<String> error) {
        ended = true;
        protocolError = protocolError.or(() -> error);
    }

    public boolean hasEnded() {
        return ended;
    }

    public Optional<String> protocolError() {
        return protocolError;
    }
}
