package dev.thaw.resp;

/** How large a request may declare itself to be. */
public record RequestLimits(long words, long wordLength, boolean authenticated) {
    public static final RequestLimits BEFORE_LOGIN = new RequestLimits(10, 16 * 1024, false);
    public static final RequestLimits NONE = new RequestLimits(Long.MAX_VALUE, Long.MAX_VALUE, true);
}
