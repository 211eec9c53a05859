/** Internal: smooth functions of estimates, by the delta method. */
@NullMarked
package org.nonprobj.internal.contrast;

import org.jspecify.annotations.NullMarked;
