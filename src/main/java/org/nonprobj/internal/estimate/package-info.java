/** Internal: the engine, the estimators built on GLMs, the bootstrap and the diagnostics. */
@NullMarked
package org.nonprobj.internal.estimate;

import org.jspecify.annotations.NullMarked;
