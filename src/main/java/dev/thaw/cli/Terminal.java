package dev.thaw.cli;

/** Whether standard output and standard error go to a terminal. The launcher passes that in, since JDK 17 cannot tell. */
final class Terminal {
    static final boolean OUT = System.getProperty("thaw.terminal", "").contains("out");
    static final boolean ERR = System.getProperty("thaw.terminal", "").contains("err");

    private Terminal() {}
}
