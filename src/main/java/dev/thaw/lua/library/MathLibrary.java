package dev.thaw.lua.library;

import dev.thaw.lua.LuaTable;
import dev.thaw.lua.Values;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** {@code math}. Its generator is that of {@code lrand48}, so that a seeded script draws what it draws on Redis. */
final class MathLibrary {
    private long state = ThreadLocalRandom.current().nextLong();

    LuaTable open() {
        Library math = new Library().constant("pi", Math.PI).constant("huge", Double.POSITIVE_INFINITY);
        BiConsumer<String, DoubleUnaryOperator> unary =
                (name, operator) -> math.function(name, in -> operator.applyAsDouble(in.number(1)));
        BiConsumer<String, DoubleBinaryOperator> binary =
                (name, operator) -> math.function(name, in -> operator.applyAsDouble(in.number(1), in.number(2)));
        unary.accept("abs", Math::abs);
        unary.accept("ceil", Math::ceil);
        unary.accept("floor", Math::floor);
        unary.accept("sqrt", Math::sqrt);
        unary.accept("exp", Math::exp);
        unary.accept("log", Math::log);
        unary.accept("log10", Math::log10);
        unary.accept("sin", Math::sin);
        unary.accept("cos", Math::cos);
        unary.accept("tan", Math::tan);
        unary.accept("asin", Math::asin);
        unary.accept("acos", Math::acos);
        unary.accept("atan", Math::atan);
        unary.accept("sinh", Math::sinh);
        unary.accept("cosh", Math::cosh);
        unary.accept("tanh", Math::tanh);
        unary.accept("deg", radians -> radians / (Math.PI / 180));
        unary.accept("rad", degrees -> degrees * (Math.PI / 180));
        binary.accept("atan2", Math::atan2);
        binary.accept("pow", Math::pow);
        binary.accept("fmod", (left, right) -> left % right);
        binary.accept("mod", (left, right) -> left % right);
        binary.accept("ldexp", (mantissa, exponent) -> Math.scalb(mantissa, (int) exponent));
        return math.function("min", in -> extreme(in, -1))
                .function("max", in -> extreme(in, 1))
                .multiple("modf", in -> modf(in.number(1)))
                .multiple("frexp", in -> frexp(in.number(1)))
                .function("random", this::random)
                .procedure("randomseed", in -> state = (in.integer(1) << 16) | 0x330E)
                .table();
    }

    private static double extreme(Inputs in, int direction) {
        double best = in.number(1);
        for (int i = 2; i <= in.count(); i++) {
            best = direction * in.number(i) > direction * best ? in.number(i) : best;
        }
        return best;
    }

    private static Object[] modf(double number) {
        double whole = number < 0 ? Math.ceil(number) : Math.floor(number);
        return Values.of(whole, Math.copySign(Double.isInfinite(number) ? 0 : number - whole, number));
    }

    private static Object[] frexp(double number) {
        int lift = Math.abs(number) < Double.MIN_NORMAL ? Long.SIZE : 0;
        int exponent =
                number == 0 || !Double.isFinite(number) ? 0 : Math.getExponent(Math.scalb(number, lift)) + 1 - lift;
        return Values.of(Math.scalb(number, -exponent), (double) exponent);
    }

    private Object random(Inputs in) {
        state = state * 0x5DEECE66DL + 0xB;
        double fraction = (double) (((state >>> 17) & Integer.MAX_VALUE) % Integer.MAX_VALUE) / Integer.MAX_VALUE;
        if (in.count() > 2) {
            throw in.lua().error("wrong number of arguments");
        }
        if (in.count() == 0) {
            return fraction;
        }
        double low = in.count() == 1 ? 1 : (double) in.integer(1);
        double high = (double) in.integer(in.count());
        in.check(low <= high, in.count(), "interval is empty");
        return Math.floor(fraction * (high - low + 1)) + low;
    }
}
