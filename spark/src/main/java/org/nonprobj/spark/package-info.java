/** Fits on a non-probability sample that lives in Apache Spark. Start at {@link SparkFit}. */
@NullMarked
package org.nonprobj.spark;

import org.jspecify.annotations.NullMarked;
