/** Internal: named options, their validation, and the wording of messages. */
@NullMarked
package org.nonprobj.internal.options;

import org.jspecify.annotations.NullMarked;
