package dev.ensuite.helpers.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;

/** A channel with {@link Faults}. */
final class FailingChannel implements SeekableByteChannel {
  private final SeekableByteChannel channel;
  private final Faults faults;

  FailingChannel(SeekableByteChannel channel, Faults faults) {
    this.channel = channel;
    this.faults = faults;
  }

  @Override
  public synchronized int read(ByteBuffer into) throws IOException {
    return faults.read(into.remaining(), count -> limited(into, count, true));
  }

  @Override
  public synchronized int write(ByteBuffer from) throws IOException {
    return faults.writeSome(from.remaining(), count -> limited(from, count, false));
  }

  private int limited(ByteBuffer buffer, int count, boolean reading) throws IOException {
    int limit = buffer.limit();
    buffer.limit(buffer.position() + count);
    try {
      return reading ? channel.read(buffer) : channel.write(buffer);
    } finally {
      buffer.limit(limit);
    }
  }

  @Override
  public long position() throws IOException {
    return channel.position();
  }

  @Override
  public SeekableByteChannel position(long position) throws IOException {
    faults.check(Faults.Call.SEEK);
    channel.position(position);
    return this;
  }

  @Override
  public long size() throws IOException {
    return channel.size();
  }

  @Override
  public SeekableByteChannel truncate(long size) throws IOException {
    channel.truncate(size);
    return this;
  }

  @Override
  public boolean isOpen() {
    return channel.isOpen();
  }

  @Override
  public void close() throws IOException {
    faults.close(channel);
  }
}
