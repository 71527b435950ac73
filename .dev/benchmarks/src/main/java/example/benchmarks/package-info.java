/** Times the helpers beside their peers. docs/benchmarks.md has the method and the figures. */
@NullMarked
package example.benchmarks;

import org.jspecify.annotations.NullMarked;
