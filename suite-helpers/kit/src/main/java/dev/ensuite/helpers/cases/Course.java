package dev.ensuite.helpers.cases;

import java.util.List;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * A path as it is planned.
 *
 * @param trail the points that the path before it met, of which this one must meet the first {@code
 *     length}
 * @param faults by a point's index, whether its fault is unchecked
 */
record Course(List<Course.Point> trail, int length, SortedMap<Integer, Boolean> faults) {
  static final Course NO_FAULTS = new Course(List.of(), 0, new TreeMap<>());

  /** A place that can fail, and whether an IOException is among the ways. */
  record Point(String label, boolean checked) {}

  Course with(List<Point> met, int index, boolean unchecked) {
    SortedMap<Integer, Boolean> more = new TreeMap<>(faults);
    more.put(index, unchecked);
    return new Course(met, index + 1, more);
  }

  String name() {
    StringJoiner name = new StringJoiner(", ").setEmptyValue("no faults");
    faults.forEach(
        (index, unchecked) ->
            name.add(trail.get(index).label + (unchecked ? ": unchecked" : ": IOException")));
    return name.toString();
  }
}
