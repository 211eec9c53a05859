/** Internal: propensity models. */
@NullMarked
package org.nonprobj.internal.propensity;

import org.jspecify.annotations.NullMarked;
