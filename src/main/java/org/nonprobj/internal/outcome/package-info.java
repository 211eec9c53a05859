/** Internal: generalised linear outcome models. */
@NullMarked
package org.nonprobj.internal.outcome;

import org.jspecify.annotations.NullMarked;
