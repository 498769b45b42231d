package dev.thaw.cluster.map;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The text in which nodes send and store what they know. A reader passes over lines and fields that it does not know,
 * and throws {@link IllegalArgumentException} for one that is missing or malformed.
 */
public final class ClusterText {
    /** What a node keeps on disk beside its data. */
    public record Stored(String nodeId, long term, Ballot ballot) {}

    private ClusterText() {}

    public static String of(Stored stored) {
        return Line.of("myself", "id", stored.nodeId(), "term", stored.term()) + of(stored.ballot());
    }

    public static Stored parseStored(String text) {
        Line myself = Line.only("myself", Line.parseAll(text));
        return new Stored(myself.text("id"), myself.number("term"), parseBallot(text));
    }

    public static String of(Ballot ballot) {
        return Line.of("ballot", "stamp", ballot.stamp())
                + ballot.agreed().map(map -> of("agreed", map)).orElse("")
                + ballot.proposed().map(map -> of("proposed", map)).orElse("");
    }

    public static Ballot parseBallot(String text) {
        List<Line> lines = Line.parseAll(text);
        return new Ballot(Line.only("ballot", lines).number("stamp"), mapOf("agreed", lines), mapOf("proposed", lines));
    }

    public static String of(Report report) {
        StringBuilder text = new StringBuilder(Line.of(
                "report",
                with(
                        report.identity(),
                        "epoch",
                        report.epoch(),
                        "position-epoch",
                        report.position().epoch(),
                        "position",
                        report.position().offset(),
                        "handed-over",
                        report.handedOver(),
                        "purged",
                        report.isPurged(),
                        "holding",
                        report.holding(),
                        "backup",
                        report.backupBytes())));
        report.imported().forEach((move, offset) -> text.append(Line.of("imported", "move", move, "offset", offset)));
        report.failedMoves().forEach((move, reason) -> text.append(Line.of("failed", "move", move, "reason", reason)));
        return text.toString();
    }

    public static Report parseReport(String text) {
        List<Line> lines = Line.parseAll(text);
        Line report = Line.only("report", lines);
        return new Report(
                identityOf(report),
                report.number("epoch"),
                new Position(report.number("position-epoch"), report.number("position")),
                Line.named("imported", lines)
                        .collect(Collectors.toMap(line -> line.text("move"), line -> line.number("offset"))),
                Line.named("failed", lines)
                        .collect(Collectors.toMap(line -> line.text("move"), line -> line.text("reason"))),
                report.number("handed-over"),
                report.flag("purged"),
                Report.Holding.valueOf(report.text("holding")),
                report.number("backup"));
    }

    public static String of(Change change) {
        return Line.of(
                "change",
                "kind",
                change.kind(),
                "node",
                change.node(),
                "other",
                change.other(),
                "slots",
                change.slots(),
                "forced",
                change.isForced());
    }

    public static Change parseChange(String text) {
        Line line = Line.only("change", Line.parseAll(text));
        return new Change(
                Change.Kind.valueOf(line.text("kind")),
                line.text("node"),
                line.text("other"),
                SlotSet.parse(line.text("slots")),
                line.flag("forced"));
    }

    private static String of(String role, ClusterMap map) {
        StringBuilder text = new StringBuilder(
                Line.of(role, "cluster", map.id(), "epoch", map.epoch(), "replicas", map.replicasEach()));
        for (Node node : map.nodes()) {
            text.append(Line.of(
                    role + "-node",
                    with(
                            node.identity(),
                            "primary",
                            node.primary().orElse(""),
                            "slots",
                            node.slots(),
                            "epoch",
                            node.epoch(),
                            "floor-epoch",
                            node.floor().epoch(),
                            "floor",
                            node.floor().offset(),
                            "failed-at",
                            node.failedAt(),
                            "drained",
                            node.isDrained())));
        }
        for (Move move : map.moves()) {
            text.append(Line.of(
                    role + "-move",
                    "id",
                    move.id(),
                    "source",
                    move.source(),
                    "target",
                    move.target(),
                    "slots",
                    move.slots(),
                    "state",
                    move.state(),
                    "epoch",
                    move.epoch(),
                    "message",
                    move.message()));
        }
        for (Handover handover : map.handovers()) {
            text.append(Line.of(
                    role + "-handover",
                    "primary",
                    handover.primary(),
                    "replica",
                    handover.replica(),
                    "epoch",
                    handover.epoch(),
                    "forced",
                    handover.isForced()));
        }
        map.forgotten().forEach(id -> text.append(Line.of(role + "-forgotten", "id", id)));
        return text.toString();
    }

    private static Optional<ClusterMap> mapOf(String role, List<Line> lines) {
        return Line.named(role, lines)
                .findFirst()
                .map(head -> new ClusterMap(
                        head.text("cluster"),
                        head.number("epoch"),
                        (int) head.number("replicas"),
                        Line.named(role + "-node", lines)
                                .map(ClusterText::nodeOf)
                                .toList(),
                        Line.named(role + "-move", lines)
                                .map(ClusterText::moveOf)
                                .toList(),
                        Line.named(role + "-handover", lines)
                                .map(line -> new Handover(
                                        line.text("primary"),
                                        line.text("replica"),
                                        line.number("epoch"),
                                        line.flag("forced")))
                                .toList(),
                        Line.named(role + "-forgotten", lines)
                                .map(line -> line.text("id"))
                                .toList()));
    }

    private static Node nodeOf(Line line) {
        return new Node(
                identityOf(line),
                Optional.of(line.text("primary")).filter(id -> !id.isEmpty()),
                SlotSet.parse(line.text("slots")),
                line.number("epoch"),
                new Position(line.number("floor-epoch"), line.number("floor")),
                line.number("failed-at"),
                line.flag("drained"));
    }

    private static Move moveOf(Line line) {
        return new Move(
                line.text("id"),
                line.text("source"),
                line.text("target"),
                SlotSet.parse(line.text("slots")),
                Move.State.valueOf(line.text("state")),
                line.number("epoch"),
                line.text("message"));
    }

    private static Object[] with(Identity node, Object... more) {
        return Stream.concat(
                        Stream.of(
                                "id",
                                node.id(),
                                "process",
                                node.process(),
                                "ip",
                                node.ip(),
                                "hostname",
                                node.hostname(),
                                "port",
                                node.port(),
                                "bus-port",
                                node.busPort(),
                                "lease",
                                node.lease().toMillis()),
                        Stream.of(more))
                .toArray();
    }

    private static Identity identityOf(Line line) {
        return new Identity(
                line.text("id"),
                line.text("process"),
                line.text("ip"),
                line.text("hostname"),
                (int) line.number("port"),
                (int) line.number("bus-port"),
                Duration.ofMillis(line.number("lease")));
    }
}
