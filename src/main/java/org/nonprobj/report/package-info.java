/** The crosstabs, the workbook and the web page of a result. */
@NullMarked
package org.nonprobj.report;

import org.jspecify.annotations.NullMarked;
