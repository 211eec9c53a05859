/** Lays a fit out for people: tables of one model, as text, a workbook or a web page. */
@NullMarked
package org.nonprobj.internal.report;

import org.jspecify.annotations.NullMarked;
