package dev.ensuite.helpers.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Action;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

class FailingTest {
  static InputStream abc() {
    return new ByteArrayInputStream("abcdef".getBytes(UTF_8));
  }

  @Test
  void exactlyTheCountPasses(TestScope t) throws Exception {
    for (int n = 0; n < 6; n++) {
      int count = n;
      ByteArrayOutputStream read = new ByteArrayOutputStream();
      ByteArrayOutputStream written = new ByteArrayOutputStream();
      StringWriter readChars = new StringWriter();
      StringWriter writtenChars = new StringWriter();
      Path file = TestFiles.create(t, "f" + n, "");
      SeekableByteChannel channel =
          t.manage(Failing.channel(Files.newByteChannel(file, StandardOpenOption.WRITE), n));
      for (Action copy :
          List.<Action>of(
              () -> Failing.input(abc(), count).transferTo(read),
              () -> abc().transferTo(Failing.output(written, count)),
              () -> Failing.reader(new StringReader("abcdef"), count).transferTo(readChars),
              () -> Failing.writer(writtenChars, count).write("abcdef"),
              () -> abc().transferTo(Channels.newOutputStream(channel)))) {
        assertThatThrownBy(copy::run).isInstanceOf(IOException.class);
      }
      assertThat(
              List.of(
                  read.toString(),
                  written.toString(),
                  readChars.toString(),
                  writtenChars.toString(),
                  Files.readString(file)))
          .containsOnly("abcdef".substring(0, n));
    }
    assertThat(Failing.input(abc(), 7).readAllBytes()).hasSize(6);
    assertThatThrownBy(() -> Failing.input(abc(), 2).skipNBytes(3)).isInstanceOf(IOException.class);
  }

  @Test
  void readsCanBeShortAndScripted() throws Exception {
    Faults faults = Faults.none().shortReads(2);
    InputStream in = Failing.input(abc(), faults);
    byte[] into = new byte[9];
    assertThat(in.read(into)).isEqualTo(2);
    faults.nextReturns(-1).nextThrows(new EOFException()).nextReturns(1);
    assertThat(in.read(into)).isEqualTo(-1);
    assertThatThrownBy(in::read).isInstanceOf(EOFException.class);
    assertThat(in.read(into)).isOne();
    assertThat(in.read()).isEqualTo('d');
  }

  @Test
  void seekFlushAndCloseFailWithTheChosenException(TestScope t) throws Exception {
    SeekableByteChannel real = Files.newByteChannel(TestFiles.create(t, "f", "abc"));
    Faults faults =
        Faults.none()
            .onSeek()
            .onFlush()
            .onClose()
            .throwing(() -> new IllegalStateException("chosen"));
    SeekableByteChannel channel = Failing.channel(real, faults);
    assertThatThrownBy(() -> channel.position(1)).hasMessage("chosen");
    assertThatThrownBy(Failing.writer(new StringWriter(), faults)::flush).hasMessage("chosen");
    assertThatThrownBy(channel::close).hasMessage("chosen");
    assertThat(real.isOpen()).isFalse();
  }
}
