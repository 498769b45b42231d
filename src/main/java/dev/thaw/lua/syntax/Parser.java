package dev.thaw.lua.syntax;

import dev.thaw.lua.LuaError;
import dev.thaw.lua.tree.Expression;
import dev.thaw.lua.tree.Expression.Constant;
import dev.thaw.lua.tree.Expression.Variable;
import dev.thaw.lua.tree.Index;
import dev.thaw.lua.tree.Invocation;
import dev.thaw.lua.tree.Local;
import dev.thaw.lua.tree.Loops;
import dev.thaw.lua.tree.Prototype;
import dev.thaw.lua.tree.Statement;
import dev.thaw.memory.MemoryBudget;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Parses the statements of one function, by recursive descent. */
public final class Parser {
    private static final Set<String> BLOCK_ENDS = Set.of("else", "elseif", "end", "until", Lexer.END);

    private final Lexer tokens;
    private final FunctionScope scope;
    private final ExpressionParser expressions;

    private Parser(Lexer tokens, @Nullable FunctionScope outer) {
        this.tokens = tokens;
        this.scope = new FunctionScope(outer);
        this.expressions = new ExpressionParser(tokens, scope);
    }

    /** Throws {@link LuaError} if the source is no Lua. The chunk's name opens the messages of errors. */
    public static Prototype parse(String source, String chunk, MemoryBudget budget) {
        Parser parser = new Parser(new Lexer(source, chunk, budget), null);
        parser.scope.markVariadic();
        Statement body = parser.block();
        parser.tokens.expect(Lexer.END);
        return parser.scope.finish(chunk, List.of(), body);
    }

    /** Parses a function, from the opening bracket of its parameters to {@code end}. */
    static Prototype function(Lexer tokens, FunctionScope outer, boolean isMethod, int line) {
        Parser parser = new Parser(tokens, outer);
        List<Local> parameters = parser.parameters(isMethod);
        Statement body = parser.block();
        tokens.expectClosing("end", "function", line);
        return parser.scope.finish(tokens.chunk(), parameters, body);
    }

    private List<Local> parameters(boolean isMethod) {
        List<String> names = new ArrayList<>(isMethod ? List.of("self") : List.of());
        tokens.expect("(");
        for (boolean more = !tokens.is(")"); more; more = !scope.isVariadic() && tokens.accept(",")) {
            if (tokens.accept("...")) {
                scope.markVariadic();
            } else if (tokens.is(Lexer.NAME)) {
                names.add(name());
            } else {
                throw tokens.error("<name> or '...' expected");
            }
        }
        tokens.expect(")");
        return scope.declare(names, tokens);
    }

    private Statement block() {
        return scope.scoped(this::statements);
    }

    private Statement statements() {
        return tokens.nested(() -> {
            List<Statement> statements = new ArrayList<>();
            for (boolean last = false; !last && !BLOCK_ENDS.contains(tokens.kind()); tokens.accept(";")) {
                last = tokens.is("return") || tokens.is("break");
                statements.add(statement());
            }
            return statements.size() == 1 ? statements.get(0) : new Statement.Block(List.copyOf(statements));
        });
    }

    private Statement statement() {
        int line = tokens.line();
        return switch (tokens.kind()) {
            case "if" -> conditional(line);
            case "while" -> whileLoop(line);
            case "for" -> forLoop(line);
            case "repeat" -> repeatLoop(line);
            case "do" -> body("do", line);
            case "function" -> namedFunction(line);
            case "local" -> declaration();
            case "return" -> returning();
            case "break" -> breaking();
            default -> callOrAssignment();
        };
    }

    /** {@code do ... end} */
    private Statement body(String opener, int line) {
        tokens.expect("do");
        Statement body = block();
        tokens.expectClosing("end", opener, line);
        return body;
    }

    private Statement conditional(int line) {
        List<Expression> conditions = new ArrayList<>();
        List<Statement> branches = new ArrayList<>();
        do {
            tokens.take();
            conditions.add(expressions.one());
            tokens.expect("then");
            branches.add(block());
        } while (tokens.is("elseif"));
        branches.add(tokens.accept("else") ? block() : new Statement.Block(List.of()));
        tokens.expectClosing("end", "if", line);
        return new Statement.If(List.copyOf(conditions), List.copyOf(branches));
    }

    private Statement whileLoop(int line) {
        tokens.take();
        return scope.loop(() -> new Loops.While(expressions.one(), body("while", line), line));
    }

    // Parses {@code repeat ... until}, whose condition sees the body's locals.
    private Statement repeatLoop(int line) {
        tokens.take();
        return scope.loop(() -> {
            Statement body = statements();
            tokens.expectClosing("until", "repeat", line);
            return new Loops.Repeat(body, expressions.one(), line);
        });
    }

    private Statement forLoop(int line) {
        tokens.take();
        List<String> names = names();
        if (names.size() == 1 && tokens.accept("=")) {
            Expression start = expressions.one();
            tokens.expect(",");
            Expression limit = expressions.one();
            Expression step = tokens.accept(",") ? expressions.one() : new Constant(1.0);
            return scope.loop(() -> new Loops.Counting(
                    scope.declare(names, tokens).get(0), start, limit, step, body("for", line), line));
        }
        if (!tokens.accept("in")) {
            throw tokens.error(names.size() == 1 ? "'=' or 'in' expected" : "'in' expected");
        }
        List<Expression> sources = expressions.list();
        return scope.loop(() -> new Loops.Iterating(scope.declare(names, tokens), sources, body("for", line), line));
    }

    private Statement namedFunction(int line) {
        tokens.take();
        Variable target = expressions.variable();
        boolean isMethod = false;
        while (!isMethod && (tokens.is(".") || tokens.is(":"))) {
            isMethod = tokens.take().kind().equals(":");
            target = Index.of(target, new Constant(name()), line);
        }
        return new Statement.Assignment(List.of(target), List.of(function(tokens, scope, isMethod, line)));
    }

    private Statement declaration() {
        tokens.take();
        if (tokens.accept("function")) {
            // A local function is declared before its body is parsed, so that it can call itself.
            List<Local> local = scope.declare(List.of(name()), tokens);
            Statement definition = new Statement.Assignment(
                    List.copyOf(local), List.of(function(tokens, scope, false, tokens.line())));
            return new Statement.Block(List.of(new Statement.Declaration(local, List.of()), definition));
        }
        List<String> names = names();
        List<Expression> values = tokens.accept("=") ? expressions.list() : List.of();
        return new Statement.Declaration(scope.declare(names, tokens), values);
    }

    private Statement returning() {
        tokens.take();
        return new Statement.Return(
                BLOCK_ENDS.contains(tokens.kind()) || tokens.is(";") ? List.of() : expressions.list());
    }

    private Statement breaking() {
        tokens.take();
        if (!scope.isInLoop()) {
            throw tokens.error("no loop to break");
        }
        return frame -> Statement.Exit.BREAK;
    }

    private Statement callOrAssignment() {
        Expression first = expressions.suffixed();
        if (first instanceof Invocation call) {
            return new Statement.Evaluation(call);
        }
        List<Variable> targets = new ArrayList<>(List.of(assignable(first)));
        while (tokens.accept(",")) {
            targets.add(assignable(expressions.suffixed()));
        }
        tokens.expect("=");
        return new Statement.Assignment(List.copyOf(targets), expressions.list());
    }

    private Variable assignable(Expression expression) {
        if (expression instanceof Variable variable) {
            return variable;
        }
        throw tokens.error("syntax error");
    }

    private List<String> names() {
        List<String> names = new ArrayList<>();
        do {
            names.add(name());
        } while (tokens.accept(","));
        return names;
    }

    private String name() {
        return tokens.expect(Lexer.NAME).text();
    }
}
