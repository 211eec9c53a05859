/** Internal: penalised paths and their cross-validation. */
@NullMarked
package org.nonprobj.internal.penalty;

import org.jspecify.annotations.NullMarked;
