package dev.thaw.client.events;

import dev.thaw.client.Client;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which clients have an interest in which topics, looked up from either side, in the order that it began. */
final class Interests<T> {
    private final Map<T, Set<Client>> byTopic = new LinkedHashMap<>();
    private final Map<Client, Set<T>> byClient = new HashMap<>();

    void add(Client client, T topic) {
        byTopic.computeIfAbsent(topic, unused -> new LinkedHashSet<>()).add(client);
        byClient.computeIfAbsent(client, unused -> new LinkedHashSet<>()).add(topic);
    }

    void remove(Client client, T topic) {
        byTopic.computeIfPresent(topic, (unused, clients) -> without(clients, client));
        byClient.computeIfPresent(client, (unused, topics) -> without(topics, topic));
    }

    void removeAll(Client client) {
        List.copyOf(topicsOf(client)).forEach(topic -> remove(client, topic));
    }

    Set<Client> clientsOf(T topic) {
        return byTopic.getOrDefault(topic, Set.of());
    }

    Set<T> topicsOf(Client client) {
        return byClient.getOrDefault(client, Set.of());
    }

    Set<T> topics() {
        return byTopic.keySet();
    }

    int clientCount() {
        return byClient.size();
    }

    boolean isEmpty() {
        return byTopic.isEmpty();
    }

    private static <E> @Nullable Set<E> without(Set<E> set, E element) {
        set.remove(element);
        return set.isEmpty() ? null : set;
    }
}
