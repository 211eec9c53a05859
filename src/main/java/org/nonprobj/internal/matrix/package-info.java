/** Internal: the coded model matrix and the passes over it. */
@NullMarked
package org.nonprobj.internal.matrix;

import org.jspecify.annotations.NullMarked;
