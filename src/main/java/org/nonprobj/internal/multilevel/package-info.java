/** Internal: outcome models with random intercepts, and their sums over the reference. */
@NullMarked
package org.nonprobj.internal.multilevel;

import org.jspecify.annotations.NullMarked;
