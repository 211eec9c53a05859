package org.nonprobj.internal.input;

import java.util.function.Function;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.table.Frame;

/**
 * A probability sample of a request.
 *
 * @param frame its covariates, on every row of the design
 * @param description its choices, for the record of options
 */
public record Survey(Frame frame, Function<Run, Design> design, String description) {}
