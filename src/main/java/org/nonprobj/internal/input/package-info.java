/** Turns a request and its tables into the numeric problem of the engine. */
@NullMarked
package org.nonprobj.internal.input;

import org.jspecify.annotations.NullMarked;
