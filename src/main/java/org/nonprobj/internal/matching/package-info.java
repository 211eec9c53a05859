/** Internal: exact nearest-neighbour search, with ties kept as groups. */
@NullMarked
package org.nonprobj.internal.matching;

import org.jspecify.annotations.NullMarked;
