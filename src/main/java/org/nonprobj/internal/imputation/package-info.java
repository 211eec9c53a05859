/** Internal: mass imputation by matching and loess. */
@NullMarked
package org.nonprobj.internal.imputation;

import org.jspecify.annotations.NullMarked;
