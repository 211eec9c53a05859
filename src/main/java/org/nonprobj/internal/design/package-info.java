/** Checks the design columns of a table and turns them into a survey design. */
@NullMarked
package org.nonprobj.internal.design;

import org.jspecify.annotations.NullMarked;
