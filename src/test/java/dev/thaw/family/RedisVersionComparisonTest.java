package dev.thaw.family;

import dev.thaw.resp.Protocol;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Comparison;
import dev.thaw.testing.Peer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RedisVersionComparisonTest {
    private static final List<String> CHANGED = List.of(
            "NOSUCH",
            "NOSUCH argument",
            "GEOADD places 13.361389 38.115556 palermo 0.00001 0 origin -180 -85 corner",
            "GEOPOS places palermo origin corner missing",
            "GEOSEARCH places FROMLONLAT 0 0 BYRADIUS 5000 km ASC WITHCOORD WITHDIST",
            "GEORADIUSBYMEMBER places palermo 1 km WITHCOORD",
            "XADD s 99999999999999-0 f v",
            "XADD s IDMP p i * f v",
            "XADD s IDMP p i * f v",
            "XINFO STREAM s",
            "XGROUP CREATE s g 0 ENTRIESREAD 99",
            "XINFO GROUPS s",
            "XGROUP SETID s g 0 ENTRIESREAD 1",
            "XINFO GROUPS s",
            "XGROUP SETID s g $ ENTRIESREAD 99",
            "XNACK s g FAIL IDS 1 99999999999999-0 FORCE",
            "XINFO STREAM s FULL");

    @ParameterizedTest
    @EnumSource(Protocol.class)
    void version8GivesTheRepliesThatChanged(Protocol protocol, @TempDir Path directory) throws ServerException {
        try (Comparison servers = new Comparison(Peer.REDIS_88.start(directory));
                Comparison.Pair both = servers.connect(protocol)) {
            both.thaw().expect("CONFIG SET redis-version 8.8.0", "+OK");
            CHANGED.forEach(both::check);
        }
    }
}
