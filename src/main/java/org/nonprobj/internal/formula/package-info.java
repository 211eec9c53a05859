/** R's formula language, evaluated on frames to model matrices, targets, conditions and groups. */
@NullMarked
package org.nonprobj.internal.formula;

import org.jspecify.annotations.NullMarked;
