package dev.thaw.replication;

import dev.thaw.config.Settings;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * What a cluster adds to a replica's handshake.
 *
 * @param primaryId that which the server at the primary's address must confirm, since any other's data would destroy this copy
 * @param adjustment changes the copy of the settings that each attempt gets
 */
public record LinkTerms(Optional<String> primaryId, Consumer<Settings> adjustment) {
    static final LinkTerms NONE = new LinkTerms(Optional.empty(), settings -> {});
}
