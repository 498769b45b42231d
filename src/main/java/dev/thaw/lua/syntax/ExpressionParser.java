package dev.thaw.lua.syntax;

import dev.thaw.lua.Nil;
import dev.thaw.lua.tree.Capturable;
import dev.thaw.lua.tree.Expression;
import dev.thaw.lua.tree.Expression.Constant;
import dev.thaw.lua.tree.Index;
import dev.thaw.lua.tree.Invocation;
import dev.thaw.lua.tree.Operations;
import dev.thaw.lua.tree.Operations.Sign;
import dev.thaw.lua.tree.TableConstructor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parses expressions, by the precedence of their operators. */
final class ExpressionParser {
    private static final int UNARY_PRECEDENCE = 7;

    private final Lexer tokens;
    private final FunctionScope scope;

    ExpressionParser(Lexer tokens, FunctionScope scope) {
        this.tokens = tokens;
        this.scope = scope;
    }

    Expression one() {
        return bindingTighterThan(0);
    }

    List<Expression> list() {
        List<Expression> list = new ArrayList<>();
        do {
            list.add(one());
        } while (tokens.accept(","));
        return List.copyOf(list);
    }

    Expression.Variable variable() {
        Lexer.Token name = tokens.expect(Lexer.NAME);
        Capturable declared = scope.resolve(name.text());
        return declared != null ? declared : Index.global(name.text(), name.line());
    }

    /** A name or brackets, with any indexing and calls after it. */
    Expression suffixed() {
        Expression expression = tokens.is(Lexer.NAME) ? variable() : bracketed();
        while (true) {
            switch (tokens.kind()) {
                case "." -> expression = Index.of(expression, new Constant(nameAfterSymbol()), tokens.lastLine());
                case "[" -> expression = Index.of(expression, subscript(), tokens.lastLine());
                case ":" -> expression = call(expression, nameAfterSymbol());
                case "(", "{", Lexer.STRING -> expression = call(expression, null);
                default -> {
                    return expression;
                }
            }
        }
    }

    private Expression bindingTighterThan(int limit) {
        return tokens.nested(() -> {
            Expression left = unary();
            while (precedenceOf(tokens.kind()) > limit) {
                String operator = tokens.take().kind();
                boolean groupsRight = operator.equals("..") || operator.equals("^");
                left = binary(
                        operator,
                        left,
                        bindingTighterThan(precedenceOf(operator) - (groupsRight ? 1 : 0)),
                        tokens.lastLine());
            }
            return left;
        });
    }

    private static int precedenceOf(String operator) {
        return switch (operator) {
            case "or" -> 1;
            case "and" -> 2;
            case "<", ">", "<=", ">=", "==", "~=" -> 3;
            case ".." -> 4;
            case "+", "-" -> 5;
            case "*", "/", "%" -> 6;
            case "^" -> 8;
            default -> 0;
        };
    }

    private static Expression binary(String operator, Expression left, Expression right, int line) {
        return switch (operator) {
            case "or", "and" -> new Operations.Logic(left, right, operator.equals("or"));
            case "==", "~=" -> new Operations.Equality(left, right, operator.equals("=="), line);
            case "<", ">", "<=", ">=" ->
                new Operations.Ordering(left, right, operator.startsWith(">"), operator.endsWith("="), line);
            case ".." -> new Operations.Concatenation(left, right, line);
            default ->
                new Operations.Calculation(List.of(Sign.values()).get("+-*/%^".indexOf(operator)), left, right, line);
        };
    }

    private Expression unary() {
        if (!tokens.is("not") && !tokens.is("-") && !tokens.is("#")) {
            return simple();
        }
        String operator = tokens.take().kind();
        Expression operand = bindingTighterThan(UNARY_PRECEDENCE);
        return switch (operator) {
            case "not" -> new Operations.Not(operand);
            case "#" -> new Operations.Length(operand, tokens.lastLine());
            default -> new Operations.Calculation(Sign.UNM, operand, operand, tokens.lastLine());
        };
    }

    private Expression simple() {
        return switch (tokens.kind()) {
            case Lexer.NUMBER, Lexer.STRING -> new Constant(tokens.take().value());
            case "nil", "true", "false" ->
                new Constant(
                        tokens.accept("nil") ? Nil.NIL : tokens.take().kind().equals("true"));
            case "..." -> varargs();
            case "{" -> table();
            case "function" ->
                Parser.function(tokens, scope, false, tokens.take().line());
            default -> suffixed();
        };
    }

    private Expression varargs() {
        if (!scope.isVariadic()) {
            throw tokens.error("cannot use '...' outside a vararg function");
        }
        tokens.take();
        return new Expression.Varargs();
    }

    private Expression bracketed() {
        if (!tokens.is("(")) {
            throw tokens.error("unexpected symbol");
        }
        int line = tokens.take().line();
        Expression inner = one();
        tokens.expectClosing(")", "(", line);
        return new Expression.Bracketed(inner);
    }

    private String nameAfterSymbol() {
        tokens.take();
        return tokens.expect(Lexer.NAME).text();
    }

    private Expression subscript() {
        tokens.take();
        Expression key = one();
        tokens.expect("]");
        return key;
    }

    private Invocation call(Expression callee, @Nullable String method) {
        int line = tokens.line();
        List<Expression> arguments =
                tokens.is("{") || tokens.is(Lexer.STRING) ? List.of(simple()) : bracketedArguments(line);
        Invocation call = new Invocation(callee, method, arguments, line);
        scope.noteCall(call);
        return call;
    }

    private List<Expression> bracketedArguments(int line) {
        if (!tokens.is("(")) {
            throw tokens.error("function arguments expected");
        }
        if (line != tokens.lastLine()) {
            throw tokens.error("ambiguous syntax (function call x new statement)");
        }
        tokens.take();
        List<Expression> arguments = tokens.is(")") ? List.of() : list();
        tokens.expectClosing(")", "(", line);
        return arguments;
    }

    private Expression table() {
        int line = tokens.take().line();
        List<TableConstructor.Item> items = new ArrayList<>();
        for (boolean more = true; more && !tokens.is("}"); more = tokens.accept(",") || tokens.accept(";")) {
            Expression key = null;
            if (tokens.is("[") || (tokens.is(Lexer.NAME) && tokens.isFollowedBy("="))) {
                key = tokens.is("[") ? subscript() : new Constant(tokens.take().text());
                tokens.expect("=");
            }
            items.add(new TableConstructor.Item(key, one()));
        }
        tokens.expectClosing("}", "{", line);
        return new TableConstructor(
                List.copyOf(items),
                (int) items.stream().filter(item -> item.key() == null).count(),
                line);
    }
}
