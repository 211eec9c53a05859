/** Reads delimited text as people save it into frames, and writes files whole or not at all. */
@NullMarked
package org.nonprobj.internal.csv;

import org.jspecify.annotations.NullMarked;
