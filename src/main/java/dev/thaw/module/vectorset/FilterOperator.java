package dev.thaw.module.vectorset;

/** The binary operators of a filter. One whose sign starts another's comes after it. */
enum FilterOperator {
    POWER("**", 5),
    TIMES("*", 4),
    DIVIDE("/", 4),
    REMAINDER("%", 4),
    PLUS("+", 3),
    MINUS("-", 3),
    AT_LEAST(">=", 2),
    GREATER(">", 2),
    AT_MOST("<=", 2),
    LESS("<", 2),
    EQUAL("==", 2),
    UNEQUAL("!=", 2),
    IN("in", 2),
    AND("and", 1),
    AND_SIGN("&&", 1),
    OR("or", 0),
    OR_SIGN("||", 0);

    final String sign;
    final int precedence;

    FilterOperator(String sign, int precedence) {
        this.sign = sign;
        this.precedence = precedence;
    }

    Operand apply(Operand left, Operand right) {
        return switch (this) {
            case POWER -> new Operand.Numeric(Math.pow(left.number(), right.number()));
            case TIMES -> new Operand.Numeric(left.number() * right.number());
            case DIVIDE -> new Operand.Numeric(left.number() / right.number());
            case REMAINDER -> new Operand.Numeric(left.number() % right.number());
            case PLUS -> new Operand.Numeric(left.number() + right.number());
            case MINUS -> new Operand.Numeric(left.number() - right.number());
            case AT_LEAST -> Operand.of(left.number() >= right.number());
            case GREATER -> Operand.of(left.number() > right.number());
            case AT_MOST -> Operand.of(left.number() <= right.number());
            case LESS -> Operand.of(left.number() < right.number());
            case EQUAL -> Operand.of(left.matches(right));
            case UNEQUAL -> Operand.of(!left.matches(right));
            case IN -> Operand.of(left.isIn(right));
            case AND, AND_SIGN -> Operand.of(left.isTrue() && right.isTrue());
            case OR, OR_SIGN -> Operand.of(left.isTrue() || right.isTrue());
        };
    }
}
