package dev.thaw.module.tdigest;

import static dev.thaw.command.Flag.FAST;
import static dev.thaw.module.sketch.SketchCommands.decimal;
import static dev.thaw.module.sketch.SketchCommands.existing;
import static dev.thaw.module.sketch.SketchCommands.expect;
import static dev.thaw.module.sketch.SketchCommands.integer;
import static dev.thaw.module.sketch.SketchCommands.read;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.module.RefusedWrite;
import dev.thaw.resp.ReplyWriter;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/** The commands of t-digests. */
final class DigestCommands {
    private static final String KIND = "t-digests";

    static final Family FAMILY = Family.of(
            Group.TDIGEST,
            read(
                            "TDIGEST.MIN",
                            "key",
                            2,
                            call -> writeNumber(call, nextDigest(call).min()))
                    .flags(FAST)
                    .summary("Gives the least value."),
            read(
                            "TDIGEST.MAX",
                            "key",
                            2,
                            call -> writeNumber(call, nextDigest(call).max()))
                    .flags(FAST)
                    .summary("Gives the greatest value."),
            read("TDIGEST.QUANTILE", "key quantile [quantile ...]", -3, DigestCommands::quantile)
                    .flags(FAST)
                    .summary("Estimates the value below which each fraction of the values lies."),
            read("TDIGEST.CDF", "key value [value ...]", -3, DigestCommands::cdf)
                    .flags(FAST)
                    .summary("Estimates the fraction of the values that lies below each one given."),
            read("TDIGEST.RANK", "key value [value ...]", -3, call -> rank(call, false))
                    .flags(FAST)
                    .summary("Estimates the ranks of values, from the least."),
            read("TDIGEST.REVRANK", "key value [value ...]", -3, call -> rank(call, true))
                    .flags(FAST)
                    .summary("Estimates the ranks of values, from the greatest."),
            read("TDIGEST.BYRANK", "key rank [rank ...]", -3, call -> byRank(call, false))
                    .flags(FAST)
                    .summary("Estimates the values at ranks, from the least."),
            read("TDIGEST.BYREVRANK", "key rank [rank ...]", -3, call -> byRank(call, true))
                    .flags(FAST)
                    .summary("Estimates the values at ranks, from the greatest."),
            read("TDIGEST.TRIMMED_MEAN", "key low_quantile high_quantile", 4, DigestCommands::trimmedMean)
                    .summary("Estimates the mean of the values between two quantiles."),
            read("TDIGEST.INFO", "key", 2, DigestCommands::info).flags(FAST).summary("Gives a digest's figures."),
            RefusedWrite.of("TDIGEST.CREATE", "key [COMPRESSION compression]", -2, KIND),
            RefusedWrite.of("TDIGEST.ADD", "key value [value ...]", -3, KIND),
            RefusedWrite.of("TDIGEST.RESET", "key", 2, KIND),
            RefusedWrite.of(
                    "TDIGEST.MERGE",
                    "destination numkeys source [source ...] [COMPRESSION compression] [OVERRIDE]",
                    -4,
                    KIND));

    private static final String ERROR = "ERR T-Digest: ";

    // The sizes of RedisBloom's structures, so that Memory usage is the figure that it gives.
    private static final int DIGEST_SIZE = 80;
    private static final int NODE_SIZE = 16;

    private DigestCommands() {}

    private static void quantile(Call call) {
        Digest digest = nextDigest(call);
        answerEach(call, word -> {
            double fraction = decimal(word, ERROR + "error parsing quantile");
            expect(isFraction(fraction), ERROR + "quantile should be in [0,1]");
            return digest.quantile(fraction);
        });
    }

    private static void cdf(Call call) {
        Digest digest = nextDigest(call);
        answerEach(call, word -> digest.cdf(decimal(word, ERROR + "error parsing cdf")));
    }

    private static void rank(Call call, boolean descending) {
        Digest digest = nextDigest(call);
        long[] ranks = call.args().rest().stream()
                .mapToLong(word -> digest.rank(decimal(word, ERROR + "error parsing value"), descending))
                .toArray();
        call.reply().array(ranks.length);
        Arrays.stream(ranks).forEach(call.reply()::integer);
    }

    private static void byRank(Call call, boolean descending) {
        Digest digest = nextDigest(call);
        answerEach(call, word -> {
            long rank = integer(word, ERROR + "error parsing rank");
            expect(rank >= 0, ERROR + "rank needs to be non negative");
            return digest.valueOfRank(rank, descending);
        });
    }

    private static void trimmedMean(Call call) {
        Digest digest = nextDigest(call);
        double low = decimal(call.args().next(), ERROR + "error parsing low_cut_percentile");
        double high = decimal(call.args().next(), ERROR + "error parsing high_cut_percentile");
        expect(
                isFraction(low) && isFraction(high),
                ERROR + "low_cut_percentile and high_cut_percentile should be in [0,1]");
        expect(low < high, ERROR + "low_cut_percentile should be lower than high_cut_percentile");
        writeNumber(call, digest.centroids.meanBetween(low, high));
    }

    private static void info(Call call) {
        Digest digest = nextDigest(call);
        Digest.Summary summary = digest.summary;
        ReplyWriter reply = call.reply().map(9);
        reply.status("Compression").integer((long) summary.compression());
        reply.status("Capacity").integer(summary.capacity());
        reply.status("Merged nodes").integer(digest.centroids.size());
        reply.status("Unmerged nodes").integer(summary.unmergedNodes());
        reply.status("Merged weight").integer((long) digest.centroids.totalWeight());
        reply.status("Unmerged weight").integer((long) summary.unmergedWeight());
        reply.status("Observations").integer(digest.observations());
        reply.status("Total compressions").integer(summary.compressions());
        reply.status("Memory usage").integer(DIGEST_SIZE + NODE_SIZE * summary.capacity());
    }

    private static void answerEach(Call call, ToDoubleFunction<Bytes> answer) {
        double[] answers = call.args().rest().stream().mapToDouble(answer).toArray();
        call.reply().array(answers.length);
        Arrays.stream(answers).forEach(number -> writeNumber(call, number));
    }

    private static void writeNumber(Call call, double number) {
        call.reply().decimal(Double.isNaN(number) ? Bytes.of("nan") : Doubles.format(number));
    }

    private static boolean isFraction(double number) {
        return number >= 0 && number <= 1;
    }

    private static Digest nextDigest(Call call) {
        return existing(DigestType.INSTANCE.read(call.db(), call.args().next()), ERROR + "key does not exist");
    }
}
