/** Population margins as people hold them, turned into the means of a model matrix. */
@NullMarked
package org.nonprobj.internal.margins;

import org.jspecify.annotations.NullMarked;
