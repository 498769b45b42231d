package dev.thaw.client.events;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Glob;
import dev.thaw.client.Client;
import dev.thaw.client.Clients;
import dev.thaw.resp.ReplyWriter;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Subscriptions, and the delivery of what is published. */
public final class PubSub {
    /** What can be subscribed to, with the prefix of its commands and messages. */
    public enum Kind {
        CHANNEL(""),
        PATTERN("p"),
        SHARD("s");

        private final String prefix;

        Kind(String prefix) {
            this.prefix = prefix;
        }

        public String prefix() {
            return prefix;
        }
    }

    private final Clients clients;
    private final Interests<Bytes> channels = new Interests<>();
    private final Interests<Bytes> patterns = new Interests<>();
    private final Interests<Bytes> shards = new Interests<>();

    PubSub(Clients clients) {
        this.clients = clients;
    }

    public void subscribe(Client client, Kind kind, Bytes topic) {
        of(kind).add(client, topic.compact());
        client.set(Client.Flag.SUBSCRIBED, true);
    }

    public void unsubscribe(Client client, Kind kind, Bytes topic) {
        of(kind).remove(client, topic);
        client.set(Client.Flag.SUBSCRIBED, countOf(client, Kind.CHANNEL) + countOf(client, Kind.SHARD) > 0);
    }

    public Set<Bytes> topicsOf(Client client, Kind kind) {
        return of(kind).topicsOf(client);
    }

    /** The count that confirms a subscription, in which channels and patterns go together. */
    public int countOf(Client client, Kind kind) {
        return kind == Kind.SHARD
                ? shards.topicsOf(client).size()
                : channels.topicsOf(client).size() + patterns.topicsOf(client).size();
    }

    public Set<Bytes> topics(Kind kind) {
        return of(kind).topics();
    }

    public int subscriberCount(Kind kind, Bytes topic) {
        return of(kind).clientsOf(topic).size();
    }

    /** Returns the number of deliveries. */
    public int publish(Bytes channel, Bytes message) {
        int deliveries = deliver(
                channels.clientsOf(channel),
                reply -> reply.push(3).bulk("message").bulk(channel).bulk(message));
        for (Bytes pattern : patterns.topics()) {
            if (Glob.of(pattern).matches(channel)) {
                deliveries += deliver(
                        patterns.clientsOf(pattern),
                        reply -> reply.push(4)
                                .bulk("pmessage")
                                .bulk(pattern)
                                .bulk(channel)
                                .bulk(message));
            }
        }
        return deliveries;
    }

    public int publishToShard(Bytes channel, Bytes message) {
        return deliver(
                shards.clientsOf(channel),
                reply -> reply.push(3).bulk("smessage").bulk(channel).bulk(message));
    }

    /** Unsubscribes everyone from some shard channels, and tells them so. */
    public void endShardChannels(Predicate<Bytes> ended) {
        for (Bytes channel : shards.topics().stream().filter(ended).toList()) {
            for (Client client : List.copyOf(shards.clientsOf(channel))) {
                unsubscribe(client, Kind.SHARD, channel);
                int left = countOf(client, Kind.SHARD);
                clients.push(
                        client,
                        reply ->
                                reply.push(3).bulk("sunsubscribe").bulk(channel).integer(left));
            }
        }
    }

    boolean hasListeners() {
        return !channels.isEmpty() || !patterns.isEmpty();
    }

    void forget(Client client) {
        for (Kind kind : Kind.values()) {
            of(kind).removeAll(client);
        }
        client.set(Client.Flag.SUBSCRIBED, false);
    }

    private int deliver(Set<Client> subscribers, Consumer<ReplyWriter> message) {
        subscribers.forEach(client -> clients.push(client, message));
        return subscribers.size();
    }

    private Interests<Bytes> of(Kind kind) {
        return switch (kind) {
            case CHANNEL -> channels;
            case PATTERN -> patterns;
            case SHARD -> shards;
        };
    }
}
