/** Internal: the estimators that are smooth in the weights, and their influence values. */
@NullMarked
package org.nonprobj.internal.smooth;

import org.jspecify.annotations.NullMarked;
