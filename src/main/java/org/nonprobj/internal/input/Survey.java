package org.nonprobj.internal.input;

import java.util.function.Function;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.table.Frame;

/**
 * A probability sample or a census.
 *
 * @param frame its covariates, on every row of the design
 * @param outline a few words for people, such as "no strata; clusters psu", or for a census what
 *     its rows are
 * @param description its choices, for the record of options
 */
public record Survey(
    Frame frame, Function<Run, Design> design, boolean census, String outline, String description) {
  @Override
  public String toString() {
    return description;
  }
}
