package dev.ensuite.internal.watch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.internal.console.TreePrinter;
import dev.ensuite.internal.failure.StandIns;
import dev.ensuite.internal.loader.Layer;
import dev.ensuite.internal.watch.Protocol.Afresh;
import dev.ensuite.internal.watch.Protocol.Done;
import dev.ensuite.internal.watch.Protocol.Order;
import dev.ensuite.internal.watch.Protocol.Reply;
import dev.ensuite.internal.watch.Protocol.Unfinished;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The JVM that runs the tests, once for each order of the watcher. */
public final class Worker {
  static final String HOST = "127.0.0.1";

  private static final long RUN_END_SECONDS = 3;
  private static final long HALT_SECONDS = 30;

  private final List<Path> folders;
  private final Layer libraries = (Layer) ClassLoader.getSystemClassLoader();
  private final Warmth warmth = new Warmth(libraries);
  private final ReentrantLock busy = new ReentrantLock(true);
  private @Nullable Build read;
  private volatile boolean exiting;

  private Worker(List<Path> folders) {
    this.folders = folders;
  }

  /** It ends the JVM when the watcher hangs up, or on a fault of its own. */
  public static void serve(List<Path> folders, int port, String secret) {
    try (Socket socket = new Socket(Proxy.NO_PROXY)) {
      socket.connect(new InetSocketAddress(HOST, port));
      socket.setTcpNoDelay(true);
      socket.getOutputStream().write(secret.getBytes(UTF_8));
      BlockingQueue<Order> orders = new LinkedBlockingQueue<>();
      daemon("ensuite-orders", () -> listen(socket, orders));
      Worker worker = new Worker(folders);
      Runtime.getRuntime().addShutdownHook(new Thread(worker::shutDown));
      while (true) {
        Reply reply = worker.answer(orders.take());
        ObjectOutputStream out =
            new ObjectOutputStream(new BufferedOutputStream(socket.getOutputStream()));
        out.writeObject(reply);
        out.flush();
      }
    } catch (IOException hungUp) {
      System.exit(0);
    } catch (Throwable e) {
      System.err.print(StandIns.trace(e));
      System.exit(1);
    }
  }

  private static void daemon(String name, Runnable work) {
    Thread thread = new Thread(null, work, name, 0, false);
    thread.setDaemon(true);
    thread.start();
  }

  private static void listen(Socket socket, BlockingQueue<Order> orders) {
    try {
      while (true) {
        orders.add((Order) new ObjectInputStream(socket.getInputStream()).readObject());
      }
    } catch (IOException | ClassNotFoundException hungUp) {
      System.exit(0);
    }
  }

  private Reply answer(Order order) throws Exception {
    Build build = new Build(folders, libraries, read);
    read = build;
    Optional<Unfinished> unfinished =
        build.unfinished(warmth.lastBuild()).filter(it -> it.certain() || !order.insists());
    if (unfinished.isPresent()) {
      return unfinished.get();
    }
    TreePrinter printer = new TreePrinter(System.out);
    order.learned().forEach(warmth.loaders.learned::putIfAbsent);
    busy.lock();
    try {
      Optional<String> unfit = prepare(build);
      return unfit.isPresent() ? afresh(unfit.get()) : run(order, build, printer);
    } finally {
      busy.unlock();
    }
  }

  /** A new JVM needs no preparing, so a failure there is a fault of our own. */
  private Optional<String> prepare(Build build) throws Exception {
    try {
      return warmth.prepare(build);
    } catch (Exception | LinkageError e) {
      if (warmth.lastBuild() == null || warmth.lastBuild() == build) {
        throw e;
      }
      return Optional.of("the last run cannot be cleared away: " + e);
    }
  }

  private Reply afresh(String reason) {
    return new Afresh(reason, new HashMap<>(warmth.loaders.learned));
  }

  private Reply run(Order order, Build build, TreePrinter printer) throws Exception {
    Round round = new Round(order, build, warmth.loaders.tests(), printer);
    // A new thread has nothing of an earlier run in its thread-local variables.
    FutureTask<Set<String>> running = new FutureTask<>(() -> round.run(warmth.keeper));
    Thread thread = new Thread(running, "main");
    thread.setContextClassLoader(warmth.loaders.application());
    thread.start();
    Set<String> failed = new HashSet<>(running.get());
    thread.join();
    if (exiting) {
      throw new IOException("The JVM is exiting.");
    }
    Optional<String> stray = warmth.loaders.strayLoad();
    if (stray.isPresent()) {
      return afresh("code of an earlier run has loaded " + stray.get());
    }
    Set<Path> written = Stamps.of(folders).changedSince(build.stamps);
    try {
      warmth.settle(written);
    } catch (Exception | LinkageError e) {
      warmth.spend("the last run cannot be cleared away: " + e);
    }
    warmth.keeper.takeFailures().forEach(failure -> printer.fail("the run", failure));
    if (!written.isEmpty()) {
      Protocol.say(written.iterator().next().getFileName() + " was written during this run.");
    }
    System.out.flush();
    if (failed.isEmpty() && printer.failed() > 0) {
      failed.add(Failed.WHOLE_RUN);
    }
    return new Done(failed, new HashMap<>(warmth.loaders.learned), printer.summary());
  }

  /** A run has a hook of its own. Servers that this cannot stop in order have their watchdogs. */
  private void shutDown() {
    exiting = true;
    daemon(
        "ensuite-halt",
        () -> {
          try {
            TimeUnit.SECONDS.sleep(HALT_SECONDS);
            Runtime.getRuntime().halt(1);
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        });
    try {
      if (busy.tryLock(RUN_END_SECONDS, TimeUnit.SECONDS)) {
        warmth.keeper.servers.end();
        warmth.keeper.takeFailures().forEach(failure -> System.err.print(StandIns.trace(failure)));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
