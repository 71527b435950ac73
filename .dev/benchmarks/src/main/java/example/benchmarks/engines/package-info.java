/** Times whole JVMs that do the same work on Ensuite, Jupiter, TestNG and a floor. */
@NullMarked
package example.benchmarks.engines;

import org.jspecify.annotations.NullMarked;
