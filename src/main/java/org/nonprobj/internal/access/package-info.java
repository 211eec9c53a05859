/** The way from the public classes to what they hold, for the other front ends. */
@NullMarked
package org.nonprobj.internal.access;

import org.jspecify.annotations.NullMarked;
