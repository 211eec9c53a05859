/** Internal: local quadratic regression, as R's {@code loess(surface = "direct")}. */
@NullMarked
package org.nonprobj.internal.loess;

import org.jspecify.annotations.NullMarked;
