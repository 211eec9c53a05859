/** The command line. Its flags and output are stable; its classes are not API. */
@NullMarked
package org.nonprobj.cli;

import org.jspecify.annotations.NullMarked;
