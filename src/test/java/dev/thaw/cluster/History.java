package dev.thaw.cluster;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * What {@link Writers} were told, held against what the cluster has in the end. Times are those of {@link System#nanoTime}.
 *
 * @param outages when nodes were failing, and so might lose what no replica had confirmed
 */
record History(List<Write> writes, List<Outage> outages, Function<String, List<String>> finalList) {
    enum Outcome {
        REFUSED,
        UNANSWERED,
        ACKNOWLEDGED,
        /** Acknowledged, and WAIT has found it on a replica. */
        CONFIRMED
    }

    /** @param epoch that of the map under which the node ran it */
    record Write(
            String node,
            String tag,
            String key,
            String value,
            long sentAt,
            long answeredAt,
            Outcome outcome,
            long epoch) {
        Write answered(Outcome how, long under) {
            return new Write(node, tag, key, value, sentAt, System.nanoTime(), how, under);
        }

        Write confirmed() {
            return new Write(node, tag, key, value, sentAt, answeredAt, Outcome.CONFIRMED, epoch);
        }

        boolean isAcknowledged() {
            return outcome == Outcome.ACKNOWLEDGED || outcome == Outcome.CONFIRMED;
        }
    }

    record Outage(String node, long from, long to) {}

    /** @param lost how many acknowledged writes are gone, rightly or not */
    record Verdict(List<String> violations, long acknowledged, long lost) {}

    Verdict check() {
        List<String> violations = new ArrayList<>();
        writes.stream()
                .filter(Write::isAcknowledged)
                .collect(Collectors.groupingBy(Write::tag))
                .values()
                .forEach(slot -> findSecondWriters(slot, violations));
        long lost = 0;
        for (List<Write> ofKey :
                writes.stream().collect(Collectors.groupingBy(Write::key)).values()) {
            lost += compare(ofKey, finalList.apply(ofKey.get(0).key()), violations);
        }
        return new Verdict(
                violations, writes.stream().filter(Write::isAcknowledged).count(), lost);
    }

    /** A node is a second writer if it takes a write that was sent after another had answered one under a map at least as new. */
    private static void findSecondWriters(List<Write> slot, List<String> violations) {
        Iterator<Write> answers = slot.stream()
                .sorted(Comparator.comparingLong(Write::answeredAt))
                .iterator();
        Write next = answers.next();
        Write newest = null;
        for (Write write :
                slot.stream().sorted(Comparator.comparingLong(Write::sentAt)).toList()) {
            while (next != null && next.answeredAt() < write.sentAt()) {
                newest = newest == null || next.epoch() >= newest.epoch() ? next : newest;
                next = answers.hasNext() ? answers.next() : null;
            }
            if (newest != null && !newest.node().equals(write.node()) && newest.epoch() >= write.epoch()) {
                violations.add("Two writers: " + write + " came after " + newest);
            }
        }
    }

    /** Returns how many acknowledged writes the list lacks. */
    private long compare(List<Write> sent, List<String> list, List<String> violations) {
        Set<String> present = new HashSet<>(list);
        if (present.size() != list.size()) {
            violations.add("Written twice: a value of " + sent.get(0).key());
        }
        long lost = 0;
        for (Write write : sent) {
            boolean isPresent = present.remove(write.value());
            if (isPresent && write.outcome() == Outcome.REFUSED) {
                violations.add("Refused, but present: " + write);
            } else if (!isPresent && write.isAcknowledged()) {
                lost++;
                if (write.outcome() == Outcome.CONFIRMED
                        || outages.stream().noneMatch(outage -> covers(outage, write))) {
                    violations.add("Lost: " + write);
                }
            }
        }
        present.forEach(value -> violations.add("Never written: " + value));
        return lost;
    }

    private static boolean covers(Outage outage, Write write) {
        return outage.node().equals(write.node())
                && outage.from() <= write.answeredAt()
                && write.sentAt() <= outage.to();
    }
}
