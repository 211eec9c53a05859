/** Internal: raking within bounds. */
@NullMarked
package org.nonprobj.internal.raking;

import org.jspecify.annotations.NullMarked;
