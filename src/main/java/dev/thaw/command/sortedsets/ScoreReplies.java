package dev.thaw.command.sortedsets;

import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ScoredMember;
import java.util.List;

/** Members of a sorted set as replies. */
final class ScoreReplies {
    private ScoreReplies() {}

    static void member(ReplyWriter reply, ScoredMember entry) {
        reply.bulk(entry.member()).decimal(entry.score());
    }

    static void members(ReplyWriter reply, List<ScoredMember> members, boolean withScores) {
        if (withScores) {
            reply.pairs(members.size());
            members.forEach(entry -> member(reply.pair(), entry));
        } else {
            reply.array(members.size());
            members.forEach(entry -> reply.bulk(entry.member()));
        }
    }
}
