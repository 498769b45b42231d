package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.ReplyWriter;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/** The pieces that several replies share. */
final class Replies {
    private static final double FIRST_WITH_EXPONENT = 1e16;

    private Replies() {}

    static void value(ReplyWriter reply, double value) {
        if (reply.protocol() == Protocol.RESP3) {
            reply.decimal(value);
        } else {
            reply.status(text(value));
        }
    }

    static void sample(ReplyWriter reply, Optional<Sample> sample) {
        sample.ifPresentOrElse(
                found -> value(reply.array(2).integer(found.time()), found.value()), () -> reply.array(0));
    }

    /** Opens what is a map in RESP3, and in RESP2 an array of arrays that each start with their key. */
    static void table(ReplyWriter reply, int size) {
        if (reply.protocol() == Protocol.RESP3) {
            reply.map(size);
        } else {
            reply.array(size);
        }
    }

    /** Opens an entry of a {@link #table}, which so many items must follow. */
    static void entry(ReplyWriter reply, Bytes key, int items) {
        if (reply.protocol() == Protocol.RESP3) {
            reply.bulk(key).array(items);
        } else {
            reply.array(items + 1L).bulk(key);
        }
    }

    static void labels(ReplyWriter reply, List<Label> labels) {
        table(reply, labels.size());
        labels.forEach(label -> label(reply, label.name(), Optional.of(label.value())));
    }

    static void label(ReplyWriter reply, Bytes name, Optional<Bytes> value) {
        if (reply.protocol() != Protocol.RESP3) {
            reply.array(2);
        }
        reply.bulk(name).bulkOrNil(value);
    }

    /** The module's own spelling, in which 0.94 is {@code 9.4E-1}. */
    private static String text(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        String shortest = Doubles.format(value).latin1();
        if (value == 0) {
            return shortest;
        }
        BigDecimal number = new BigDecimal(shortest).stripTrailingZeros();
        if (Math.abs(value) >= 1 && Math.abs(value) < FIRST_WITH_EXPONENT) {
            return number.toPlainString();
        }
        int exponent = number.precision() - number.scale() - 1;
        return number.scaleByPowerOfTen(-exponent).toPlainString() + "E" + exponent;
    }
}
