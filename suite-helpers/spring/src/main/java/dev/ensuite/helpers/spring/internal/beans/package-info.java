/** Points an application's properties and beans at its lane. */
@NullMarked
package dev.ensuite.helpers.spring.internal.beans;

import org.jspecify.annotations.NullMarked;
