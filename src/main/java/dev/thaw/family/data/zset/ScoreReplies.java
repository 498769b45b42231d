package dev.thaw.family.data.zset;

import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ScoredMember;
import java.util.function.Consumer;

/** Members of a sorted set as replies. */
final class ScoreReplies {
    private ScoreReplies() {}

    static void member(ReplyWriter reply, ScoredMember entry) {
        reply.bulk(entry.member()).decimal(entry.score());
    }

    /** Opens a list of so many members, and returns what writes each. */
    static Consumer<ScoredMember> open(ReplyWriter reply, int size, boolean withScores) {
        if (withScores) {
            reply.pairs(size);
            return entry -> member(reply.pair(), entry);
        }
        reply.array(size);
        return entry -> reply.bulk(entry.member());
    }
}
