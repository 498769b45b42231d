package dev.thaw.benchmark;

import com.github.fppt.jedismock.RedisServer;
import java.io.IOException;
import java.net.InetAddress;
import java.util.concurrent.CountDownLatch;

/** Runs jedis-mock as a process, given {@code --port N}. */
public final class JedisMock {
    private JedisMock() {}

    public static void main(String[] flags) throws IOException, InterruptedException {
        RedisServer.newRedisServer(Integer.parseInt(flags[1]), InetAddress.getLoopbackAddress())
                .start();
        new CountDownLatch(1).await();
    }
}
