package dev.thaw.server.net;

import dev.thaw.server.actor.KeyspaceActor;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Framing;
import org.apache.pekko.util.ByteString;

/** Answers one HTTP request on each connection: {@code /metrics} for Prometheus, and {@code /ready}. Both come from INFO. */
final class Metrics {
    private static final int MAX_HEAD = 8192;
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final Map<String, String> NAMES = new TreeMap<>(Map.ofEntries(
            Map.entry("uptime_in_seconds", "uptime_seconds"),
            Map.entry("connected_clients", "clients"),
            Map.entry("blocked_clients", "blocked_clients"),
            Map.entry("used_memory", "used_memory_bytes"),
            Map.entry("maxmemory", "max_memory_bytes"),
            Map.entry("used_heap", "used_heap_bytes"),
            Map.entry("max_heap", "max_heap_bytes"),
            Map.entry("loading", "loading"),
            Map.entry("rdb_changes_since_last_save", "unsaved_changes"),
            Map.entry("rdb_last_save_time", "last_save_timestamp_seconds"),
            Map.entry("rdb_last_bgsave_status", "last_save_ok"),
            Map.entry("aof_last_write_status", "log_ok"),
            Map.entry("total_connections_received", "connections_total"),
            Map.entry("rejected_connections", "rejected_connections_total"),
            Map.entry("total_net_input_bytes", "received_bytes_total"),
            Map.entry("total_net_output_bytes", "sent_bytes_total"),
            Map.entry("total_error_replies", "errors_total"),
            Map.entry("expired_keys", "expired_keys_total"),
            Map.entry("evicted_keys", "evicted_keys_total"),
            Map.entry("keyspace_hits", "hits_total"),
            Map.entry("keyspace_misses", "misses_total"),
            Map.entry("connected_slaves", "replicas"),
            Map.entry("master_repl_offset", "replication_offset_bytes"),
            Map.entry("master_link_status", "primary_link_up")));

    private Metrics() {}

    static Flow<ByteString, ByteString, NotUsed> flow(ActorRef<KeyspaceActor.Message> keyspace) {
        return Framing.delimiter(ByteString.fromString("\r\n\r\n"), MAX_HEAD)
                .take(1)
                .mapAsync(1, head -> {
                    CompletableFuture<String> info = new CompletableFuture<>();
                    keyspace.tell(new KeyspaceActor.Control(
                            control -> info.complete(control.info()), new CompletableFuture<>()));
                    return info.thenApply(text -> ByteString.fromString(answer(head.utf8String(), text)));
                })
                .completionTimeout(PATIENCE);
    }

    private static String answer(String head, String info) {
        if (head.matches("(?s)GET /metrics[ ?].*")) {
            return response("200 OK", metrics(info));
        }
        if (!head.matches("(?s)GET /ready[ ?].*")) {
            return response("404 Not Found", "There are /metrics and /ready.\n");
        }
        boolean ready = info.contains("\nloading:0") && !info.contains("\nmaster_link_status:down");
        return ready ? response("200 OK", "ready\n") : response("503 Service Unavailable", "not ready\n");
    }

    private static String metrics(String info) {
        StringBuilder text = new StringBuilder();
        NAMES.forEach((field, name) -> family(
                text,
                name,
                info,
                field + ":(\\w+)",
                found -> " " + found.group(1).replaceAll("ok|up", "1").replaceAll("err|down", "0")));
        family(
                text,
                "keys",
                info,
                "db(\\d+):keys=(\\d+)",
                found -> "{db=\"" + found.group(1) + "\"} " + found.group(2));
        family(
                text,
                "commands_total",
                info,
                "cmdstat_([\\w|-]+):calls=(\\d+)",
                found -> "{command=\"" + found.group(1) + "\"} " + found.group(2));
        family(
                text,
                "command_seconds_total",
                info,
                "cmdstat_([\\w|-]+):calls=\\d+,usec=(\\d+)",
                found -> "{command=\"" + found.group(1) + "\"} " + Long.parseLong(found.group(2)) / 1e6);
        return text.toString();
    }

    private static void family(
            StringBuilder text, String name, String info, String line, Function<MatchResult, String> sample) {
        text.append("# TYPE thaw_" + name + (name.endsWith("_total") ? " counter\n" : " gauge\n"));
        Pattern.compile("^" + line, Pattern.MULTILINE)
                .matcher(info)
                .results()
                .forEach(found -> text.append("thaw_" + name + sample.apply(found) + "\n"));
    }

    private static String response(String status, String body) {
        return "HTTP/1.1 " + status + "\r\nContent-Type: text/plain; version=0.0.4\r\nContent-Length: " + body.length()
                + "\r\nConnection: close\r\n\r\n" + body;
    }
}
