/** The file formats that the command line reads. {@code FileFormat} lists them. */
@NullMarked
package org.nonprobj.cli.files;

import org.jspecify.annotations.NullMarked;
