package dev.ensuite.helpers.s3.internal.model;

import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A multipart upload that has not been finished.
 *
 * @param begun has the attributes and tags that the object will have
 */
public record Upload(String key, Version begun, SortedMap<Integer, Blob> parts) {
  public Upload with(int number, Blob part) {
    SortedMap<Integer, Blob> more = new TreeMap<>(parts);
    more.put(number, part);
    return new Upload(key, begun, more);
  }
}
