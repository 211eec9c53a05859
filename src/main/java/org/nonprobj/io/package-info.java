/** Reads tables and margins from files of any supported format. */
@NullMarked
package org.nonprobj.io;

import org.jspecify.annotations.NullMarked;
