/** Turns a table of questions into ordinary targets, and drafts such a table from a file. */
@NullMarked
package org.nonprobj.internal.questions;

import org.jspecify.annotations.NullMarked;
