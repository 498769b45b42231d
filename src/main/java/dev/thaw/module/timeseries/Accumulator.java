package dev.thaw.module.timeseries;

import java.io.IOException;

/** What an {@link Aggregator} remembers of a bucket so far. The fields are those that snapshots hold for a rule. */
sealed interface Accumulator
        permits Accumulator.Extremes,
                Accumulator.Total,
                Accumulator.Mean,
                Accumulator.First,
                Accumulator.Last,
                Accumulator.Spread,
                TimeWeightedMean {
    void add(long time, double value);

    /** The bucket's value, once something has been added. */
    double result();

    void exchange(StateFields fields) throws IOException;

    final class Extremes implements Accumulator {
        private final Aggregator kind;
        private double max = -Double.MAX_VALUE;
        private double min = Double.MAX_VALUE;

        Extremes(Aggregator kind) {
            this.kind = kind;
        }

        @Override
        public void add(long time, double value) {
            max = kind != Aggregator.MIN && value > max ? value : max;
            min = kind != Aggregator.MAX && value < min ? value : min;
        }

        @Override
        public double result() {
            return switch (kind) {
                case MIN -> min;
                case MAX -> max;
                default -> max - min;
            };
        }

        @Override
        public void exchange(StateFields fields) throws IOException {
            max = fields.decimal("max", max);
            min = fields.decimal("min", min);
        }
    }

    final class Total implements Accumulator {
        private final boolean counts;
        private double total;

        Total(boolean counts) {
            this.counts = counts;
        }

        @Override
        public void add(long time, double value) {
            total += counts ? 1 : value;
        }

        @Override
        public double result() {
            return total;
        }

        @Override
        public void exchange(StateFields fields) throws IOException {
            total = fields.decimal("total", total);
        }
    }

    /** Keeps a sum until that would overflow, and from then on the mean itself. */
    final class Mean implements Accumulator {
        private double total;
        private double count;
        private boolean divided;

        @Override
        public void add(long time, double value) {
            count++;
            if (divided) {
                total = total * ((count - 1) / count) + value / count;
            } else if (Double.isInfinite(total + value)) {
                total = total / count + value / count;
                divided = true;
            } else {
                total += value;
            }
        }

        @Override
        public double result() {
            return divided ? total : total / count;
        }

        @Override
        public void exchange(StateFields fields) throws IOException {
            total = fields.decimal("total", total);
            count = fields.decimal("count", count);
            divided = fields.flag("divided", divided, 4);
        }
    }

    final class First implements Accumulator {
        private double first;
        private boolean waiting = true;

        @Override
        public void add(long time, double value) {
            first = waiting ? value : first;
            waiting = false;
        }

        @Override
        public double result() {
            return first;
        }

        @Override
        public void exchange(StateFields fields) throws IOException {
            first = fields.decimal("value", first);
            waiting = fields.flag("waiting", waiting, 3);
        }
    }

    final class Last implements Accumulator {
        private double last = Double.NaN;

        @Override
        public void add(long time, double value) {
            last = value;
        }

        @Override
        public double result() {
            return last;
        }

        @Override
        public void exchange(StateFields fields) throws IOException {
            last = fields.decimal("value", last);
        }
    }

    /** A variance or a standard deviation, of a population or of a sample. */
    final class Spread implements Accumulator {
        private final Aggregator kind;
        private double sum;
        private double squares;
        private long count;

        Spread(Aggregator kind) {
            this.kind = kind;
        }

        @Override
        public void add(long time, double value) {
            sum += value;
            squares += value * value;
            count++;
        }

        @Override
        public double result() {
            double n = (double) count;
            double mean = sum / n;
            // Σ(x − mean)², expanded term by term: a shorter form would round to other last digits than Redis's.
            double variance = (squares - 2 * sum * sum / n + mean * mean * n) / n;
            if (kind == Aggregator.STD_S || kind == Aggregator.VAR_S) {
                variance = count == 1 ? 0 : variance * n / (n - 1);
            }
            return kind == Aggregator.STD_P || kind == Aggregator.STD_S ? Math.sqrt(variance) : variance;
        }

        @Override
        public void exchange(StateFields fields) throws IOException {
            sum = fields.decimal("sum", sum);
            squares = fields.decimal("squares", squares);
            count = fields.number("count", count);
        }
    }
}
