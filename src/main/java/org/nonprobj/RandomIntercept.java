package org.nonprobj;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A fitted term such as {@code (1 | state)}.
 *
 * @param term its grouping, such as "state" or "educ:age"
 * @param sd the standard deviation of its effects
 * @param effects each level's effect on the linear predictor; zero for a level that the sample
 *     lacks
 */
public record RandomIntercept(String term, double sd, Map<String, Double> effects) {
  /** Copies the map. */
  public RandomIntercept {
    effects = Collections.unmodifiableMap(new LinkedHashMap<>(effects));
  }
}
