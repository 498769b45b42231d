package dev.thaw.persistence;

import dev.thaw.client.Clients;
import dev.thaw.config.Settings;
import dev.thaw.keyspace.Keyspace;
import dev.thaw.memory.Heap;
import dev.thaw.platform.Time;
import dev.thaw.propagation.Effects;

/** The parts of a server that persistence works with. */
public record PersistenceContext(
        Settings settings,
        Keyspace keyspace,
        Time time,
        Effects effects,
        Clients clients,
        Heap heap,
        Dataset dataset) {}
