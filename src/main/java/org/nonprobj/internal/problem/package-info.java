/** Internal: the numeric problem that every front end builds, and what an estimator makes of it. */
@NullMarked
package org.nonprobj.internal.problem;

import org.jspecify.annotations.NullMarked;
