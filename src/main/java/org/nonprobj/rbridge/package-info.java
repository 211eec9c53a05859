/**
 * The Java side of the R package: static methods on arrays and strings, which any R on a JVM can
 * call. It is not public API, and changes with the R package.
 */
@NullMarked
package org.nonprobj.rbridge;

import org.jspecify.annotations.NullMarked;
