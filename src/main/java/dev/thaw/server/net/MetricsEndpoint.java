package dev.thaw.server.net;

import dev.thaw.engine.ServerMetrics;
import dev.thaw.server.actor.KeyspaceActor;
import java.time.Duration;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Scheduler;
import org.apache.pekko.actor.typed.javadsl.AskPattern;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Framing;
import org.apache.pekko.util.ByteString;

/** Answers one HTTP request on each connection to the metrics port: {@code /metrics} for Prometheus, or {@code /ready}. */
final class MetricsEndpoint {
    private static final int MAX_HEAD = 8192;
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private MetricsEndpoint() {}

    static Flow<ByteString, ByteString, NotUsed> flow(ActorRef<KeyspaceActor.Message> keyspace, Scheduler scheduler) {
        return Framing.delimiter(ByteString.fromString("\r\n\r\n"), MAX_HEAD)
                .take(1)
                .mapAsync(
                        1,
                        head -> AskPattern.<KeyspaceActor.Message, ServerMetrics>ask(
                                        keyspace, KeyspaceActor.GetMetrics::new, TIMEOUT, scheduler)
                                // The text is made on the common pool, to keep that work off the selector thread.
                                .thenApplyAsync(metrics -> ByteString.fromString(answer(head.utf8String(), metrics))))
                .completionTimeout(TIMEOUT);
    }

    private static String answer(String head, ServerMetrics metrics) {
        if (head.matches("(?s)GET /metrics[ ?].*")) {
            return response("200 OK", PrometheusText.of(metrics));
        }
        if (!head.matches("(?s)GET /ready[ ?].*")) {
            return response("404 Not Found", "There are /metrics and /ready.\n");
        }
        return metrics.isReady() ? response("200 OK", "ready\n") : response("503 Service Unavailable", "not ready\n");
    }

    private static String response(String status, String body) {
        return "HTTP/1.1 " + status + "\r\nContent-Type: text/plain; version=0.0.4\r\nContent-Length: " + body.length()
                + "\r\nConnection: close\r\n\r\n" + body;
    }
}
