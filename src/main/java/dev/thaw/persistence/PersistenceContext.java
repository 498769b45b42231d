package dev.thaw.persistence;

import dev.thaw.command.Time;
import dev.thaw.command.client.Clients;
import dev.thaw.command.events.Effects;
import dev.thaw.config.Settings;
import dev.thaw.keyspace.Keyspace;
import dev.thaw.memory.Heap;

/** The parts of a server that persistence works with. */
public record PersistenceContext(
        Settings settings,
        Keyspace keyspace,
        Time time,
        Effects effects,
        Clients clients,
        Heap heap,
        Dataset dataset) {}
