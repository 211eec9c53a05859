/** The file formats that are read. {@code FileFormat} lists them. */
@NullMarked
package org.nonprobj.internal.files;

import org.jspecify.annotations.NullMarked;
