package dev.thaw.value;

import dev.thaw.bytes.Bytes;

/** A member of a sorted set, ordered by score and then by bytes. */
public record ScoredMember(Bytes member, double score) implements Comparable<ScoredMember> {
    @Override
    public int compareTo(ScoredMember other) {
        // Not Double.compare, for which -0 lies below 0.
        return score == other.score ? member.compareTo(other.member) : score < other.score ? -1 : 1;
    }
}
