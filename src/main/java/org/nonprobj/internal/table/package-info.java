/** Immutable tables of typed columns, and the rules that turn text into values. */
@NullMarked
package org.nonprobj.internal.table;

import org.jspecify.annotations.NullMarked;
