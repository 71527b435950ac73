package example.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.helpers.expect.Invariant;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** What an invariant adds to a small method, by JMH. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(2)
public class InvariantCost {
  private int seed = 1;

  @Benchmark
  public int none() {
    seed = (seed * 31 + 7) & Integer.MAX_VALUE;
    return seed;
  }

  @Benchmark
  public int assertionsOff() {
    int next = none();
    assert Invariant.holds(() -> assertThat(next).isNotNegative());
    return next;
  }

  @Benchmark
  @Fork(value = 2, jvmArgsAppend = "-ea")
  public int assertionsOn() {
    return assertionsOff();
  }
}
