/** Internal: threads, random streams and small dense algebra. */
@NullMarked
package org.nonprobj.internal.numeric;

import org.jspecify.annotations.NullMarked;
