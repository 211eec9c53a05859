/** Checks on raw columns that warn of data which are not what they seem. */
@NullMarked
package org.nonprobj.internal.screen;

import org.jspecify.annotations.NullMarked;
