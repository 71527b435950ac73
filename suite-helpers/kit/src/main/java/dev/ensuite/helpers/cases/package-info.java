/**
 * Generators of subtests: tables, workflows and fault simulation. Each refuses to make more than
 * 100,000 cases, unless it is given another limit.
 */
@NullMarked
package dev.ensuite.helpers.cases;

import org.jspecify.annotations.NullMarked;
