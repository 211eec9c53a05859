/** Internal: design variance and replicate weights. */
@NullMarked
package org.nonprobj.internal.survey;

import org.jspecify.annotations.NullMarked;
