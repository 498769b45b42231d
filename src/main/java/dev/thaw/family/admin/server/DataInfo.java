package dev.thaw.family.admin.server;

import dev.thaw.engine.LoadStatus;
import dev.thaw.engine.ServerState;
import dev.thaw.keyspace.Database;

/** What INFO says about the data. */
final class DataInfo {
    private DataInfo() {}

    static void persistence(ServerState server, InfoSection.Fields fields) {
        LoadStatus load = server.loadStatus();
        fields.put("loading", load.loading() ? 1 : 0)
                .put("async_loading", 0)
                .put("rdb_last_load_keys_expired", load.expired())
                .put("rdb_last_load_keys_loaded", load.keys());
        server.persistence().describe(fields::put);
        if (load.loading()) {
            double seconds = (server.time().nanos() - load.startedAt()) / 1e9;
            double done = load.totalBytes() == 0 ? 0 : (double) load.bytesRead() / load.totalBytes();
            fields.put("loading_start_time", server.keyspace().now() / 1000 - (long) seconds)
                    .put("loading_total_bytes", load.totalBytes())
                    .put("loading_loaded_bytes", load.bytesRead())
                    .format("loading_loaded_perc", "%.2f", 100 * done)
                    .put("loading_eta_seconds", done == 0 ? 1 : Math.round(seconds / done - seconds));
        }
    }

    static void keyspace(ServerState server, InfoSection.Fields fields) {
        for (Database db : server.keyspace().databases()) {
            if (db.size() > 0) {
                fields.format(
                        "db" + db.index(),
                        "keys=%d,expires=%d,avg_ttl=%d,subexpiry=%d",
                        db.size(),
                        db.keysWithDeadlines(),
                        db.meanTimeToLive(),
                        db.keysWithMemberDeadlines());
            }
        }
    }
}
