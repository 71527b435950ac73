package dev.ensuite.helpers.http.internal.server;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.internal.logging.InternalLoggerFactory;
import io.netty.util.internal.logging.JdkLoggerFactory;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;

/** The threads that all fake peers share. They belong to no test. */
final class Threads {
  static {
    // Both touch only our relocated Netty. Without them, Java 24 and SLF4J each print a warning.
    System.setProperty("io.netty.noUnsafe", "true");
    InternalLoggerFactory.setDefaultFactory(JdkLoggerFactory.INSTANCE);
  }

  /** These never run a user's code, and never block. */
  static final EventLoopGroup SOCKETS =
      new NioEventLoopGroup(
          Math.min(4, Runtime.getRuntime().availableProcessors()), named("ensuite-peer-sockets"));

  static final Executor RESPONDERS = Executors.newCachedThreadPool(named("ensuite-peer"));

  private Threads() {}

  private static ThreadFactory named(String name) {
    return task -> {
      Thread thread = new Thread(null, task, name, 0, false);
      thread.setDaemon(true);
      return thread;
    };
  }
}
