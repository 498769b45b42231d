package dev.thaw.client.events;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.client.Clients;
import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.ReplyWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Client-side caching: tells clients when keys that they have read, or that have their prefixes, change. */
public final class Tracking {
    private static final long NOBODY = 0;

    private final Settings settings;
    private final Clients clients;
    private final Map<Client, Tracker> trackers = new LinkedHashMap<>();
    private final Interests<Bytes> prefixes = new Interests<>();

    // Who has read each key, in any database. Ids, so that a client that leaves need not be searched for.
    private final Map<Bytes, Set<Long>> readers = new LinkedHashMap<>();

    // The keys yet to be broadcast, each with the id of the client that last changed it.
    private final Map<Bytes, Long> changed = new TreeMap<>();

    Tracking(Settings settings, Clients clients) {
        this.settings = settings;
        this.clients = clients;
    }

    public void start(Client client, Tracker tracker, List<Bytes> addedPrefixes) {
        trackers.put(client, tracker);
        addedPrefixes.forEach(prefix -> prefixes.add(client, prefix.compact()));
        client.set(Client.Flag.TRACKING, true);
    }

    public void stop(Client client) {
        trackers.remove(client);
        prefixes.removeAll(client);
        client.set(Client.Flag.TRACKING, false);
    }

    public Optional<Tracker> of(Client client) {
        return Optional.ofNullable(trackers.get(client));
    }

    public Set<Bytes> prefixesOf(Client client) {
        return prefixes.topicsOf(client);
    }

    public void noteRead(Client client, List<Bytes> keys) {
        if (of(client).filter(Tracker::remembersReads).isPresent()) {
            keys.forEach(key -> readers.computeIfAbsent(key.compact(), unused -> new TreeSet<>())
                    .add(client.id()));
        }
    }

    /** Tells every client that all keys are out of date. */
    public void invalidateAll() {
        trackers.keySet().forEach(client -> send(client, ReplyWriter::nil));
        readers.clear();
    }

    /** Sends the broadcasts that have gathered, and gives up the oldest keys if there are too many. */
    public void sendInvalidations() {
        if (!changed.isEmpty()) {
            prefixes.topics().forEach(this::broadcast);
            changed.clear();
        }
        long limit = readers.isEmpty() ? 0 : settings.get(Directives.TRACKING_TABLE_MAX_KEYS);
        while (limit > 0 && readers.size() > limit) {
            tellReaders(readers.keySet().iterator().next(), NOBODY);
        }
    }

    public int clientCount() {
        return trackers.size();
    }

    public int keyCount() {
        return readers.size();
    }

    public long itemCount() {
        return readers.values().stream().mapToLong(Set::size).sum();
    }

    public int prefixCount() {
        return prefixes.topics().size();
    }

    void invalidate(Bytes key) {
        if (readers.isEmpty() && prefixes.isEmpty()) {
            return;
        }
        Client current = clients.current();
        long writer = current == null ? NOBODY : current.id();
        tellReaders(key, writer);
        if (!prefixes.isEmpty()) {
            changed.put(key, writer);
        }
    }

    private void tellReaders(Bytes key, long writer) {
        for (long id : Objects.requireNonNullElse(readers.remove(key), Set.<Long>of())) {
            clients.withId(id)
                    .filter(client ->
                            wants(client, writer) && prefixesOf(client).isEmpty())
                    .ifPresent(client -> send(client, reply -> reply.array(1).bulk(key)));
        }
    }

    private void broadcast(Bytes prefix) {
        List<Map.Entry<Bytes, Long>> changes = changed.entrySet().stream()
                .filter(change -> change.getKey().startsWith(prefix))
                .toList();
        for (Client client : prefixes.clientsOf(prefix)) {
            List<Bytes> keys = changes.stream()
                    .filter(change -> wants(client, change.getValue()))
                    .map(Map.Entry::getKey)
                    .toList();
            if (!keys.isEmpty()) {
                send(client, reply -> reply.bulks(keys));
            }
        }
    }

    private boolean wants(Client client, long writer) {
        return of(client)
                .filter(tracker -> client.id() != writer || !tracker.has(Tracker.Option.NOLOOP))
                .isPresent();
    }

    /** RESP2 has no pushed messages, so there only a subscriber that was redirected to can be told. */
    private void send(Client client, Consumer<ReplyWriter> keys) {
        Tracker tracker = of(client).orElseThrow();
        Client target = tracker.redirect() == NOBODY
                ? client
                : clients.withId(tracker.redirect()).orElse(null);
        if (target == null) {
            tracker.markRedirectBroken();
            if (client.protocol() == Protocol.RESP3) {
                clients.push(
                        client,
                        reply -> reply.push(2).bulk("tracking-redir-broken").integer(tracker.redirect()));
            }
        } else if (target.protocol() == Protocol.RESP3) {
            clients.push(target, reply -> keys.accept(reply.push(2).bulk("invalidate")));
        } else if (tracker.redirect() != NOBODY && target.is(Client.Flag.SUBSCRIBED)) {
            clients.push(
                    target, reply -> keys.accept(reply.push(3).bulk("message").bulk("__redis__:invalidate")));
        }
    }
}
