package dev.thaw.module.json;

import static dev.thaw.command.CommandException.check;

/** What {@code JSON.SET ... FPHA} rounds arrays of fractions to. They take no less memory for it here. */
enum FloatWidth {
    FP16("F16", 10, -14, 65_504),
    BF16("BF16", 7, Float.MIN_EXPONENT, 0x1.fep127),
    FP32("F32", 23, Float.MIN_EXPONENT, Float.MAX_VALUE),
    FP64("F64", 52, Double.MIN_EXPONENT, Double.MAX_VALUE);

    private final String label;
    private final int fractionBits;
    private final int leastExponent;
    private final double largest;

    FloatWidth(String label, int fractionBits, int leastExponent, double largest) {
        this.label = label;
        this.fractionBits = fractionBits;
        this.leastExponent = leastExponent;
        this.largest = largest;
    }

    /** Rounds every array of numbers with a fraction among them, at any depth. */
    void narrow(Node node) {
        if (node instanceof Node.Members object) {
            object.byName.values().forEach(this::narrow);
        } else if (node instanceof Node.Array array) {
            if (array.items.stream().allMatch(Node.Numeric.class::isInstance)
                    && array.items.stream().anyMatch(Node.Fraction.class::isInstance)) {
                array.items.replaceAll(item -> new Node.Fraction(round(((Node.Numeric) item).asDouble())));
            }
            array.items.forEach(this::narrow);
        }
    }

    private double round(double number) {
        int shift = fractionBits - Math.max(leastExponent, Math.getExponent(number));
        double rounded = Math.scalb(Math.rint(Math.scalb(number, shift)), -shift);
        check(Math.abs(rounded) <= largest, "value out of range for " + label);
        return rounded;
    }
}
