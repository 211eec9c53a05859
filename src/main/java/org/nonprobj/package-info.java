/** The public API. Start at {@link org.nonprobj.Nonprob}. No subpackage is public API. */
@NullMarked
package org.nonprobj;

import org.jspecify.annotations.NullMarked;
