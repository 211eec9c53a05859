/** What kind of fit a request asks for, and which of its options that fit uses. */
@NullMarked
package org.nonprobj.internal.plan;

import org.jspecify.annotations.NullMarked;
